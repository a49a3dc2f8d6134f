// Whether a site types a ligature font's names, or shows its icons by classes alone.
import { prefixOf } from '../css/selectors.ts';
import { spellingOf, type IconFont } from '../fonts/icon-font.ts';
import type { Sightings } from './sightings.ts';

/**
 * A ligature needs all its letters from one file. So where a font is used by its classes alone, the
 * subset has none of them, and any ligature falls back. Otherwise it has them all.
 */
export function isTyped(font: IconFont, texts: string[], seen: Sightings): boolean {
  if (texts.some((text) => font.letters.has(text[0]))) return true;
  const prefixes = font.sets.flatMap(({ classes }) => {
    const [name] = classes;
    // Classes that are the names themselves cannot be told from typed names.
    return spellingOf(font, name) ? [] : prefixOf(name) || [];
  });
  const words = [...seen.of('token').keys(), ...seen.of('stem').keys()];
  return !prefixes.some((prefix) => words.some((word) => word.startsWith(prefix)));
}
