import type { Style } from './css/style.ts';
import { CREDIT } from '../faults.ts';
import { descendants, numbers, type Element } from '../xml.ts';

const CREDIT_WORDS = /\b(created|designed|made|icons?) by\b|noun project|©|\bCC[ -]BY\b/i;

/** The warning for an element that browsers draw and a glyph cannot hold. */
export function leftOut(element: Element, { values }: Style, frame: number[]): string | undefined {
  const { name, attributes } = element;
  const parts = [...descendants(element)];
  const words = parts
    .map(({ text }) => text)
    .join(' ')
    .trim();
  const isHidden = (values.visibility ?? 'visible') !== 'visible';
  if (name === 'image' && attributes.href && !isHidden)
    return 'its raster image was left out. Trace it to paths';
  if (name === 'foreignObject') return 'its embedded HTML was left out. Draw it with paths';
  const isUnpainted = values.fill === 'none' && (values.stroke ?? 'none') === 'none';
  if (!/^(text|flowRoot)$/.test(name) || !words) return undefined;
  if ((isHidden || isUnpainted) && parts.length === 1) return undefined;
  // Sites that give icons away add a strip under the square, and write there.
  const [, top, width, height] = frame;
  const isInStrip =
    height > width && numbers(attributes.y)[0] > top + Math.max(width, 0.8 * height);
  return CREDIT_WORDS.test(words) || (isInStrip && words.length > 12)
    ? CREDIT
    : 'its text was left out. Convert text to paths';
}
