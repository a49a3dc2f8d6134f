import type { Frame, Page } from 'playwright-core';
import type { CanvasText } from './canvas-in-page.ts';

export interface OpenFrame {
  frame: Frame;
  canvasTexts: CanvasText[];
}

/** The page itself, and the frames that it loaded from its own origin or filled by script. */
export async function ownFrames(page: Page): Promise<{ frame: Frame }[]> {
  const own = `${new URL(page.url()).origin}/`;
  const found = await inEachFrame(
    page.frames().map((frame) => ({ frame })),
    async ({ frame }) => {
      const url = frame.url();
      const isOwn = url.startsWith(own) || url === 'about:srcdoc' || (await isFilled(frame));
      return isOwn ? [{ frame }] : [];
    },
  );
  return found.flat();
}

/** Asks the parent, since a frame that never loaded does not answer. */
async function isFilled(frame: Frame): Promise<boolean> {
  if (!frame.parentFrame()) return false;
  const element = await frame.frameElement();
  return element.evaluate((one: HTMLIFrameElement) => !!one.contentDocument?.body?.firstChild);
}

/** Skips a frame that the page removes meanwhile. */
export async function inEachFrame<Item extends { frame: Frame }, Result>(
  frames: Item[],
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, item] of frames.entries()) {
    try {
      results.push(await work(item, index));
    } catch (error) {
      if (!item.frame.isDetached() || item.frame.page().isClosed()) throw error;
    }
  }
  return results;
}
