import { MAX_TONE_OPACITY, signedArea, type Drawing } from '../font/outline.ts';
import type { Fill } from './composite.ts';
import { contrast, lightness } from './paints.ts';
import type { Warn } from './prepare.ts';

/** A colour at least this light counts as white. */
const WHITE = 0.94;

/** Decides which of a picture's visible regions are ink, second tone and holes. */
export function inOneInk(fills: Fill[], warn: Warn): Pick<Drawing, 'ink' | 'tone'> {
  const inks = fills.filter(({ paint }) => lightness(paint.rgb) < WHITE);
  const darkest = Math.max(...inks.map(({ paint }) => 1 - lightness(paint.rgb)));
  const tones = (inks.length > 0 ? inks : fills).map(({ outline, paint }) => ({
    outline,
    area: outline.reduce((sum, contour) => sum + signedArea(contour), 0),
    shade: paint.alpha * (inks.length > 0 ? (1 - lightness(paint.rgb)) / darkest : 1),
  }));
  const ink = tones.filter(({ shade }) => shade > MAX_TONE_OPACITY).flatMap((one) => one.outline);
  const pale = tones
    .filter(({ shade }) => shade <= MAX_TONE_OPACITY)
    .toSorted((a, b) => b.area - a.area);
  const hues = inks.map(
    ({ paint: { rgb } }) => rgb.map((one) => one - lightness(rgb)) as typeof rgb,
  );
  if (hues.some((hue) => contrast(hue, hues[0]) > 0.2))
    warn('it has several colours. Set `colors: true` to keep them');
  if (pale.length === 0) return { ink };
  const opacity = pale[0].shade;
  // A pixel at 64 px is 64 square units.
  if (pale.some(({ shade, area }) => Math.abs(shade - opacity) > 0.1 && area > 3 * 64))
    warn('it has several part-transparent tones. They became one');
  return { ink, tone: { outline: pale.flatMap(({ outline }) => outline), opacity } };
}
