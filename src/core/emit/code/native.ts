import { ensure } from '../../../base/timing/compute-once.ts';
import { distinctNames, fontFinder, listGlyphs, type ListedGlyph } from '../glyph-list.ts';
import type { Plan } from '../plan.ts';

// What the outputs for C++, Python and Dart share.

export interface Constant extends ListedGlyph {
  identifier: string;
}

export function wordsOf(name: string): string[] {
  return name.split(/[^a-zA-Z\d]+|(?<=[a-z])(?=[A-Z])/).filter(Boolean);
}

export function upperSnake(name: string): string {
  return wordsOf(name).join('_').toUpperCase();
}

/** A file name that is a valid module name in all three languages. */
export function moduleName(fontFileName: string): string {
  const name = upperSnake(fontFileName).toLowerCase();
  return /^[a-z]/.test(name) ? name : `icons_${name}`.replace(/_$/, '');
}

/** Groups the constants by the font file that holds their glyphs, preferring a TTF file. */
export function constantsByFont(
  plan: Plan,
  toIdentifier: (key: string) => string,
  reserved: string[] = [],
  separator = '_',
): Map<string, Constant[]> {
  const glyphs = listGlyphs(plan);
  const fontOf = fontFinder(plan);
  const identifiers = distinctNames(
    glyphs.map(({ key }) => toIdentifier(key)),
    separator,
    reserved,
  );
  const grouped = new Map<string, Constant[]>();
  glyphs.forEach((glyph, index) => {
    const files = fontOf(glyph)?.files ?? [];
    const file = files.find(({ format }) => format === 'ttf') ?? files.at(0);
    if (file)
      ensure(grouped, file.name, () => []).push({ ...glyph, identifier: identifiers[index] });
  });
  return grouped;
}

/** Makes text safe for a one-line ASCII comment. */
export function commentText(text: string): string {
  return text.replace(/[^ -~]|\\/g, '_');
}
