import { BiProvider, FaFreeProvider, MdiProvider, MiProvider, subsetIconfont } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { accessibilityFaults, fileUrl, fontsLoaded, newPage } from '../support/browser.ts';
import { project, quiet } from '../support/project.ts';

beforeEach(() => void project());

async function open(options) {
  const page = await newPage({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('requestfailed', (request) => faults.push(request.url()));
  await page.goto(fileUrl('out/index.html'));
  await fontsLoaded(page);
  return { page, faults, names: () => page.locator('._name').allTextContents() };
}

const small = (options) =>
  subsetIconfont([new FaFreeProvider(['clock', 'trash']), new BiProvider(['gem'])], 'out', options);

test('searches, filters and copies by keyboard, offline even with a CDN', async () => {
  const fontName = '<b>&"</script> $& IW_DATA';
  await small({ fontsUrl: 'https://cdn.example/', fontName });
  const { page, faults, names } = await open();
  expect(await page.textContent('h1')).toBe(fontName);
  expect(await page.textContent('#masthead')).toMatch(/kB of fonts, down from [\d.]+ kB/);
  expect(await page.locator('#examples article').count()).toBe(11);
  expect(await page.textContent('#licences')).toContain('SIL OPEN FONT LICENSE');

  await page.keyboard.type('/garbage');
  expect(await names()).toEqual(['trash']);
  await page.fill('#search', 'clock');
  for (const key of ['ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(clipboard).toBe('<i class="si si-regular si-clock" aria-hidden="true"></i>');

  await page.fill('#search', '');
  await page.selectOption('#style', 'regular');
  expect(await names()).toEqual(['clock']);
  await page.selectOption('#style', '');
  await page.selectOption('#source', { label: 'Bootstrap Icons' });
  await page.selectOption('#copy', 'unicode');
  await page.click('._tile');
  await expect.poll(clipboard).toBe('f3e6');

  await page.fill('#size', '64');
  await page.fill('#colour', '#0000ff');
  expect(
    await page.$eval(
      '._tile i',
      (icon) => `${getComputedStyle(icon).fontSize} ${getComputedStyle(icon).color}`,
    ),
  ).toBe('64px rgb(0, 0, 255)');
  expect(faults).toEqual([]);
});

test.for(['light', 'dark'])('is accessible and fits a phone in %s', async (colorScheme) => {
  await small({ writeOutFiles: ['web'] });
  const { page, faults } = await open({ colorScheme, viewport: { width: 360, height: 700 } });
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const before = await background();
  await page.click('#theme');
  expect(await background()).not.toBe(before);
  expect(faults).toEqual([]);
});

test('keeps the document small with 13,000 icons, and reaches the last', async () => {
  const everything = [MdiProvider, FaFreeProvider, BiProvider, MiProvider].map(
    (Provider) => new Provider(['__all__']),
  );
  const { icons } = await subsetIconfont(everything, 'out', {
    ...quiet,
    formats: ['ttf'],
    writeOutFiles: ['web', 'webfonts'],
  });
  expect(Object.keys(icons).length).toBeGreaterThan(13_000);
  const { page, names } = await open();
  await page.locator('._tile').first().press('End');
  expect((await names()).length).toBeLessThan(300);
  expect(await page.textContent(':focus ._name')).toBe(Object.keys(icons).at(-1));
});
