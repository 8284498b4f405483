import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { renderHtml } from '../../scripts/src/report/html';
import { env, folder } from '../helpers/repo';
import { eventfulNight, HOSTILE, longNight, night, reported, withTextEverywhere } from './sample';

const onPath = (name) => (process.env.PATH ?? '').split(path.delimiter).map((dir) => path.join(dir, name));
const executablePath =
  process.env.ELVES_TEST_CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(fs.existsSync);
const NO_BROWSER = 'The page was not tested in a browser: put chromium on PATH, or name it in ELVES_TEST_CHROMIUM.';
const isSkipped = !executablePath && !process.env.CI;
if (isSkipped) process.stderr.write(`${NO_BROWSER}\n`);

const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

describe.skipIf(isSkipped)('the page, in a browser', () => {
  let browser: Browser;
  let page: Page;
  const requests: string[] = [];

  beforeAll(async () => {
    if (!executablePath) throw new Error(NO_BROWSER);
    browser = await chromium.launch({ executablePath, env, args: [...QUIET, '--disable-sync'] });
    // Without the page's own policy, so that the escaping alone is what is tested.
    page = await browser.newPage({ bypassCSP: true, offline: true });
    page.setDefaultTimeout(0);
    page.on('request', (request) => requests.push(request.url()));
  });
  afterAll(() => browser?.close());

  async function show(session, width = 1100) {
    const file = path.join(folder(), 'report.html');
    fs.writeFileSync(file, renderHtml(reported(session)));
    await page.setViewportSize({ width, height: 800 });
    await page.goto(pathToFileURL(file).href);
  }
  const openAll = () => page.$$eval('details', (all) => all.map((each) => each.setAttribute('open', '')));
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

  test('it asks the four questions in order, and a concern leads to its batch', async () => {
    await show(eventfulNight());
    const headings = await page.locator('h2').allInnerTexts();
    expect(headings).toEqual(['Can I merge this?', 'What needs your eyes', 'What happened', 'What is left']);
    expect(await page.isVisible('#batch-2')).toBe(false);
    await page.click('#attention a[href="#batch-2"]');
    await page.waitForSelector('#batch-2');
    expect(await page.innerText('#batch-2')).toMatch(/Proof\s+tools saw.*Review\s+reviewer says.*\$2\.40.*git apply/s);
  });

  test('the timeline puts a wait where it fell in the night', async () => {
    await show(eventfulNight());
    const [track, wait] = await Promise.all(
      ['.axis .track', '.track .waiting'].map((it) => page.locator(it).boundingBox()),
    );
    expect((wait.x - track.x) / track.width).toBeCloseTo(135 / 410);
    expect(wait.width / track.width).toBeCloseTo(77 / 410);
  });

  test.each(['light', 'dark'])('in %s, all text stands out from its ground by 4.5 to 1', async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    await show(eventfulNight());
    const { worst, ground } = await page.evaluate(() => {
      const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
      const light = (colour) =>
        [0.2126, 0.7152, 0.0722].reduce((sum, share, i) => sum + share * linear(colour.match(/\d+/g)[i] / 255), 0.05);
      const groundOf = (element) => {
        const colour = getComputedStyle(element).backgroundColor;
        return colour.startsWith('rgba') ? groundOf(element.parentElement) : light(colour);
      };
      const ratios = [...document.body.querySelectorAll(':not(i)')].map((element) => {
        const ratio = light(getComputedStyle(element).color) / groundOf(element);
        return Math.max(ratio, 1 / ratio);
      });
      return { worst: Math.min(...ratios), ground: groundOf(document.body) };
    });
    expect(worst).toBeGreaterThan(4.5);
    expect(ground > 0.5).toBe(colorScheme === 'light');
  });

  test('hostile text in every field stays text, fetches nothing, and fits a phone', async () => {
    const elements = () =>
      page.$$eval('*', (all) => [...new Set(all.map((it) => `${it.tagName} ${it.getAttributeNames()}`))].sort());
    await show(withTextEverywhere(eventfulNight(), 'plain'));
    const plain = await elements();
    await show(withTextEverywhere(eventfulNight(), HOSTILE), 320);
    expect(await elements()).toEqual(plain);
    await openAll();
    expect(await page.innerText('h1')).toContain("<script>document.title = 'run'</script>");
    expect(await page.innerText('body')).not.toContain('\u202e');
    expect(requests.filter((url) => !url.startsWith('file:'))).toEqual([]);
    expect(await overflow()).toBe(0);
  });

  test('only a web address becomes a link', async () => {
    await show(night({ pr_number: 7, pr_url: 'javascript:alert(1)' }));
    expect(await page.locator('a:not([href^="#"])').count()).toBe(0);
  });

  test('200 batches take a few screens of a phone, and the last can be opened', async () => {
    await show(longNight(200), 375);
    expect(await page.evaluate(() => document.body.scrollHeight)).toBeLessThan(4 * 800);
    await page.click('text=Batches 181 to 200');
    await page.click('summary:has-text("Part 200")');
    expect(await page.isVisible('#batch-200')).toBe(true);
    expect(await overflow()).toBe(0);
  });
});
