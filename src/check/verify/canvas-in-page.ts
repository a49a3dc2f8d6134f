// Both functions run in the page, so they cannot refer to anything outside themselves.

/** A text that a script drew on a canvas, and that may be an icon. */
export interface CanvasText {
  /** The value of CSS's `font`. */
  font: string;
  text: string;
  /**
   * The font loaded only after the text was last drawn. Unlike an element, a canvas is not
   * repainted.
   */
  isStale: boolean;
}

interface Watched {
  iconweldCanvasTexts?(): Promise<CanvasText[]>;
}

/** Must run before the page's own scripts. */
export function watchCanvases(): void {
  const MAX_TEXTS = 2000;
  const drawn = new Map<string, { font: string; text: string; shape: string }>();
  let measuringContext: OffscreenCanvasRenderingContext2D | undefined;
  const shapeOf = (font: string, text: string): string => {
    measuringContext ??= new OffscreenCanvas(1, 1).getContext(
      '2d',
    ) as OffscreenCanvasRenderingContext2D;
    measuringContext.font = font;
    const size = measuringContext.measureText(text);
    return [size.width, size.actualBoundingBoxAscent, size.actualBoundingBoxRight].join();
  };
  let isWatching = true;
  for (const { prototype } of [CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D])
    for (const name of ['fillText', 'strokeText'] as const) {
      const draw = prototype[name];
      prototype[name] = function (this: CanvasTextDrawingStyles, ...given) {
        const { font } = this;
        const text = String(given[0]);
        if (isWatching && drawn.size < MAX_TEXTS && /\p{Co}|^[a-z\d]*[a-z_][\w-]+$/u.test(text))
          drawn.set(`${font} ${text}`, { font, text, shape: shapeOf(font, text) });
        draw.apply(this, given);
      };
    }
  (globalThis as Watched).iconweldCanvasTexts = async () => {
    isWatching = false;
    const all = [...drawn.values()];
    await Promise.allSettled(all.map(({ font, text }) => document.fonts.load(font, text)));
    return all.map(({ font, text, shape }) => ({
      font,
      text,
      isStale: shape !== shapeOf(font, text),
    }));
  };
}

/** Returns the recorded texts and stops recording, since our own checks draw on canvases too. */
export async function canvasTextsInPage(): Promise<CanvasText[]> {
  return (await (globalThis as Watched).iconweldCanvasTexts?.()) ?? [];
}
