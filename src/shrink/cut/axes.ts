// Which axes of a variable font stay variable. Each one multiplies the font's bytes.
import { descriptorOf } from '../../site/css/stylesheet.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import type { Axes } from '../../font/subset.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { Survey } from '../../site/survey.ts';
import type { Uses } from '../../site/uses/uses.ts';

/** Ordinary CSS moves these: `font-size`, `font-stretch`, `font-style` and `font-weight`. */
const AUTOMATIC_AXES = ['opsz', 'wdth', 'slnt', 'ital', 'wght'];

/** Those of the user's that this font has. */
export function givenAxes({ font, path }: IconFace, given: Axes): Axes {
  const entries = Object.entries(font.inventory.axes).flatMap(([tag, { min, max }]) => {
    const value = given[tag];
    if (value === undefined) return [];
    const [from, to] = typeof value === 'number' ? [value, value] : [value.min, value.max];
    if (from < min || to > max || from > to)
      throw new ConfigError(
        `The axis ${tag} of ${path} cannot be ${from === to ? from : `${from} to ${to}`}: stay within ${min} to ${max}.`,
      );
    return [[tag, value]];
  });
  return Object.fromEntries(entries);
}

/** The axes that nothing can move, each at the value that it has. */
export function stillAxes(faces: IconFace[], survey: Survey, uses: Uses): Record<string, number> {
  const weights = new Set(
    faces.map(({ face }) => descriptorOf(face, 'font-weight')?.value.replace(/^normal$/i, '400')),
  );
  const weight = weights.size === 1 ? Number([...weights][0]) : Number.NaN;
  // A stylesheet that was not read might name one, unless it is a font service's.
  const isNamed = (tag: string): boolean =>
    uses.seen.of('token').has(tag) ||
    survey.remoteSheets.some(({ url }) => !url.includes('family=')) ||
    survey.sheets.some(({ text }) => text.includes(`"${tag}"`) || text.includes(`'${tag}'`));
  return Object.fromEntries(
    Object.entries(faces[0].font.inventory.axes).flatMap(([tag, axis]) => {
      // A face of one weight holds the axis there, and a browser thickens the glyph for bold.
      const isFixed = !AUTOMATIC_AXES.includes(tag) || (tag === 'wght' && weight === axis.default);
      return isFixed && !isNamed(tag) ? [[tag, axis.default]] : [];
    }),
  );
}
