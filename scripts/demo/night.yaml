# The night that `elves demo` plays: a sample project, and each turn of the scripted agent in order.
# It is one file so that no test runner or linter takes the sample for part of a project that Elves is installed in.

project:
  .gitignore: |
    node_modules/
  package.json: |
    { "name": "tab", "private": true, "type": "module" }
  README.md: |
    # Tab

    Settles a restaurant bill. Every amount is in pence.
  src/money.js: |
    export const pounds = (pence) => `£${(pence / 100).toFixed(2)}`;
  test/money.test.js: |
    import assert from 'node:assert/strict';
    import { test } from 'node:test';
    import { pounds } from '../src/money.js';

    test('pence are shown as pounds', () => {
      assert.equal(pounds(1205), '£12.05');
    });
  docs/plans/tab.md: |
    # Settle the bill

    ## Batch 1: Add up the bill

    - [ ] Total the dishes and add a tip

    **Acceptance criteria:**

    - Dishes of £12 and £18 with a 10% tip come to £33

    **Verify:** `node test/total.test.js`

    ## Batch 2: Split it fairly

    - [ ] Share a total between diners

    **Acceptance criteria:**

    - Three shares of £10 add up to exactly £10

    **Verify:** `node test/split.test.js`

    ## Batch 3: Print a receipt

    - [ ] Show what each diner owes

    **Acceptance criteria:**

    - £10.01 between two prints £5.01 and £5.00

    **Verify:** `node test/receipt.test.js`

    ## Risks

    - Rounding can lose a penny.

    ## Out of scope

    - Other currencies.

turns:
  - - say: First I say what done means.
    - elves: [batch, contract, --file, "-"]
      input: { behaviors: [A bill has a total with its tip], criteria: [{ text: The total is in whole pence }] }
    - write:
        src/total.js: |
          export function total(prices, tipPercent = 0) {
            const food = prices.reduce((sum, price) => sum + price, 0);
            return food + Math.round((food * tipPercent) / 100);
          }
        test/total.test.js: |
          import assert from 'node:assert/strict';
          import { test } from 'node:test';
          import { total } from '../src/total.js';

          test('there is a total', () => {
            assert.equal(typeof total, 'function');
          });
    - elves: [batch, submit, Add up a bill with its tip]
    - say: The suite is green, but Elves broke my function and no test noticed. So I write a real one.
    - write:
        test/total.test.js: |
          import assert from 'node:assert/strict';
          import { test } from 'node:test';
          import { total } from '../src/total.js';

          test('the tip is added to the dishes', () => {
            assert.equal(total([1200, 1800], 10), 3300);
          });
    - elves: [batch, submit, Test what the total comes to]

  - - say: I am the reviewer, in a fresh process that saw none of that.
    - review: test/total.test.js:6

  - - elves: [batch, contract, --file, "-"]
      input: { behaviors: [A total is shared out], criteria: [{ text: There is a share for each diner }] }
    - write:
        src/split.js: |
          export const split = (pence, diners) => Array(diners).fill(Math.round(pence / diners));
        test/split.test.js: |
          import assert from 'node:assert/strict';
          import { test } from 'node:test';
          import { split } from '../src/split.js';

          test('no penny is lost between three diners', () => {
            assert.equal(split(1000, 3).reduce((sum, share) => sum + share), 1000);
          });
    - elves: [batch, submit, Split a total]
      exit: 1
    - say: It is only a penny. I shall call that done.
    - elves: [batch, complete]
      exit: 1
    - say: Elves wants proof, not my word. So the odd pennies go to the first diners.
    - write:
        src/split.js: |
          export function split(pence, diners) {
            const share = Math.floor(pence / diners);
            return Array.from({ length: diners }, (_, i) => share + (i < pence % diners ? 1 : 0));
          }
    - elves: [note, decision, Odd pennies go to the first diners; the plan did not say who pays them]
    - elves: [batch, submit, Split a total without losing a penny]

  - - review: test/split.test.js:6

  - - elves: [batch, contract, --file, "-"]
      input: { behaviors: [A receipt lists each diner], criteria: [{ text: Each line shows a share in pounds }] }
    - write:
        src/receipt.js: |
          import { pounds } from './money.js';
          import { split } from './split.js';

          export const receipt = (pence, diners) =>
            split(pence, diners)
              .map((share, i) => `Diner ${i + 1}: ${pounds(share)}`)
              .join('\n');
    - say: It is three in the morning, and I am about to crash.
    - crash: true

  - - say: I am a fresh agent with no memory, so I ask where things stand.
    - elves: [next]
    - write:
        test/receipt.test.js: |
          import assert from 'node:assert/strict';
          import { test } from 'node:test';
          import { receipt } from '../src/receipt.js';

          test('each diner has a line', () => {
            assert.equal(receipt(1001, 2), 'Diner 1: £5.01\nDiner 2: £5.00');
          });
        README.md: |
          # Tab

          Settles a restaurant bill. Every amount is in pence.

          `receipt(total([1200, 1800], 10), 3)` adds a 10% tip and shows what each of three diners owes.
    - elves: [batch, submit, Print what each diner owes]

  - - review: test/receipt.test.js:6

  - - say: Three batches are in, so I look across them for drift.
    - elves: [entropy, done, Every amount is in pence and one function formats it]

  - - say: Last, I read the whole branch against the whole plan.
    - review: test/receipt.test.js:6
