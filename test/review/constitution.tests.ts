import { expect, it } from 'vitest';
import { readConstitution } from '../../scripts/src/review/constitution';
import { project, read } from '../helpers/repo';

const idsOf = (text) => readConstitution(text).intentions.map(({ id }) => id);
const template = read(project, 'references/constitution-template.md');

const principles = `<!-- Sync report: 1.0.0 -->
# Shop Constitution

Every change must keep these.

## Core Principles

### I. Library-First
Each feature starts as a library:
- no server
- no database

### II. CLI: Text In, Text Out
Errors go to standard error.

## Workflow
- Review every change
- Keep main green

## Governance

### Amendment procedure
1. Open a proposal

**Version**: 1.0.0 | **Ratified**: 2025-01-01
`;

it.each([
  ['a bare list', '- Orders are never lost\n- Prices include tax\n', ['orders-never-lost', 'prices-include-tax']],
  [
    'bold openings',
    '# C\n## 1. Money\n- **Single charge.** Once.\n  - even on retry\n## 2. Data\n1. No card numbers in logs',
    ['single-charge', 'no-card-numbers'],
  ],
  [
    'numbered headings',
    '# C\nIntro.\n### 1. Privacy first\nLocal only.\n### 2. Stay small\nOne binary.',
    ['privacy-first', 'stay-small'],
  ],
  ['principles and other sections', principles, ['library-first', 'cli-text-text', 'workflow']],
  ['plain headings', '# C\n## Purpose\nWhy.\n## Refunds\nAlways in full.', ['refunds']],
  [
    'a table',
    '# C\n## Invariants\n| Rule | Why |\n|---|---|\n| Stock stays positive | Overselling |',
    ['stock-stays-positive'],
  ],
  ['paragraphs alone', '# C\n\nTotals add up.\n\nÉtapes sûres.', ['totals-add-up', 'etapes-sures']],
  ['a list with code in it', '- Totals add up\n\n```\n- not a rule\n```\n<!-- - nor this -->', ['totals-add-up']],
])('reads the intentions of %s', (_, text, ids) => {
  expect(idsOf(text)).toEqual(ids);
});

it('keeps the whole of a principle, and the words that lead into a list', () => {
  expect(readConstitution(principles).intentions[0].text).toBe(
    'I. Library-First: Each feature starts as a library: • no server • no database',
  );
  expect(readConstitution('# C\n## Data\nNever:\n- log a password').intentions[0].text).toBe(
    'Data: Never: log a password',
  );
});

it('keeps ids when intentions are added, renumbered or saved with other line ends', () => {
  const grown = principles.replace('### I.', '### I. Safety\nFirst.\n\n### III.').replaceAll('\n', '\r\n');
  expect(idsOf(grown)).toEqual(['safety', ...idsOf(principles)]);
});

it('gives distinct ids that can be typed, whatever the script', () => {
  const ids = idsOf('- Users can log in by mail\n- Users can log in by phone\n- 注文は失われない\n- 価格は税込み');
  expect(new Set(ids).size).toBe(4);
  for (const id of ids) expect(id).toMatch(/^[a-z\d-]{4,30}$/);
});

const specKit = `# [PROJECT_NAME] Constitution
## Core Principles
### [PRINCIPLE_1_NAME]
<!-- An example -->
[PRINCIPLE_1_DESCRIPTION]
### [PRINCIPLE_2_NAME]
[PRINCIPLE_2_DESCRIPTION]
## Governance
Changes need a review.

**Version**: [CONSTITUTION_VERSION]
`;

it.each([
  ['our template', template],
  ["spec-kit's template", specKit],
  ['an empty file', ''],
])('reports %s as unfilled', (_, text) => {
  expect(readConstitution(text)).toEqual({ intentions: [], unfilled: true });
});

it('judges the parts of a template that were filled in', () => {
  expect(idsOf(template.replace(/\[A journey.*/, 'A guest can check out'))).toEqual(['guest-check-out']);
  const begun = specKit.replace('[PRINCIPLE_1_NAME]', 'Offline').replace('[PRINCIPLE_1_DESCRIPTION]', 'No network.');
  expect(idsOf(begun)).toEqual(['offline', 'governance']);
});
