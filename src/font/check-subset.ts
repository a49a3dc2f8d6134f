import { isOneCharacter } from '../base/text/code-points.ts';
import { FontReader } from './reader.ts';
import { readSfnt, requireTable } from './sfnt.ts';
import type { Axes } from './subset.ts';

type Location = Record<string, number>;

/** Pinning an axis rounds each point, and each of its moves along the other axes. */
const ROUNDING_IN_EMS = 1 / 200;

const NUMBER = /-?[\d.]+(?:e[+-]?\d+)?/g;

/**
 * Throws unless the subset draws each text as the whole font does, also at both ends of the axes that it keeps.
 * A text is a character that the font maps, or a ligature in the font's own spelling.
 */
export async function checkSubset(
  whole: FontReader,
  sfnt: Buffer,
  texts: string[],
  axes: Axes,
): Promise<void> {
  const subset = await FontReader.open(sfnt);
  atEachLocation(whole, subset, axes, (tolerance) => {
    for (const text of texts) {
      if (!hasText(whole, text)) throw new Error(`it has no glyph for ${JSON.stringify(text)}`);
      if (!isAlike(drawing(whole, text), drawing(subset, text), tolerance))
        throw new Error(`its subset would draw ${JSON.stringify(text)} differently`);
    }
  });
}

/** Moves both fonts to each location to check, and calls `check` there. */
export function atEachLocation(
  whole: FontReader,
  cut: FontReader,
  axes: Axes,
  check: (tolerance: number) => void,
): void {
  const tolerance = toleranceOf(whole, axes);
  // The whole font's reader is shared, so nothing is awaited while its axes are moved.
  try {
    for (const location of locationsToCheck(whole, axes)) {
      whole.vary(location);
      cut.vary(location);
      check(tolerance);
    }
  } finally {
    whole.vary({});
  }
}

/** How far a point of a subset may be from the whole font's, in the font's units. */
function toleranceOf(whole: FontReader, axes: Axes): number {
  const unitsPerEm = requireTable(readSfnt(whole.sfnt), 'head').readUInt16BE(18);
  return Object.keys(axes).length > 0 ? ROUNDING_IN_EMS * unitsPerEm : 0;
}

/** All axes at their defaults, all at their lowest and all at their highest, as far as the subset reaches. */
export function locationsToCheck(font: FontReader, axes: Axes): Location[] {
  const locations: Location[] = [{}, {}, {}];
  const [standard, lowest, highest] = locations;
  for (const [tag, axis] of Object.entries(font.axes())) {
    const kept = axes[tag] ?? axis;
    const { min, max } = typeof kept === 'number' ? { min: kept, max: kept } : kept;
    standard[tag] = Math.min(Math.max(axis.default, min), max);
    lowest[tag] = min;
    highest[tag] = max;
  }
  return [...new Map(locations.map((one) => [JSON.stringify(one), one])).values()];
}

function hasText(font: FontReader, text: string): boolean {
  const glyph = isOneCharacter(text) ? font.glyphAt(text.codePointAt(0) ?? 0) : font.glyphOf(text);
  return glyph !== undefined;
}

/** The advance and the outline of each glyph that the text is set in. */
function drawing(font: FontReader, text: string): string {
  return font
    .shape(text)
    .map(({ glyph }) => {
      if (glyph === 0) return 'missing';
      const { advance, path } = font.rawGlyph(glyph);
      return `${advance} ${path}`;
    })
    .join(';');
}

export function isAlike(a: string, b: string, tolerance: number): boolean {
  if (a === b) return true;
  if (a.replace(NUMBER, '') !== b.replace(NUMBER, '')) return false;
  const [ours, theirs] = [a, b].map((one) => (one.match(NUMBER) ?? []).map(Number));
  return ours.every((value, index) => Math.abs(value - theirs[index]) <= tolerance);
}
