import { onTestFinished } from 'vitest';
import { fontsLoaded, newPage } from './browser.ts';
import { startServer } from './server.ts';

/** Serves a folder under `mount` until the test ends. Returns its URL. */
export async function serve(dir, mount = '/') {
  const { url, close } = await startServer(dir, mount);
  onTestFinished(close);
  return url;
}

/** Opens a page, and keeps the URLs of the fonts that it loaded and of the requests that failed. */
export async function visit(url) {
  const page = await newPage();
  onTestFinished(() => page.context().close());
  const fonts = [];
  const failed = [];
  page.on('response', (response) => {
    if (response.status() >= 400 && !response.url().endsWith('favicon.ico'))
      failed.push(response.url());
    else if (response.request().resourceType() === 'font') fonts.push(response.url());
  });
  await page.goto(url);
  await fontsLoaded(page);
  return { page, fonts, failed };
}

/** Whether a downloaded font, and no fallback, draws the element's glyph. */
export async function drawsIcon(page, selector) {
  await fontsLoaded(page);
  const session = await page.context().newCDPSession(page);
  await session.send('DOM.enable');
  await session.send('CSS.enable');
  const { root } = await session.send('DOM.getDocument');
  const { nodeId } = await session.send('DOM.querySelector', { nodeId: root.nodeId, selector });
  const { fonts } = nodeId
    ? await session.send('CSS.getPlatformFontsForNode', { nodeId })
    : { fonts: [] };
  await session.detach();
  return fonts.length > 0 && fonts.every(({ isCustomFont }) => isCustomFont);
}

/** For a page that is being updated, and may reload under the question. */
export const patiently = { timeout: 20_000, interval: 100 };
