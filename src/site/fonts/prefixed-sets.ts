import type { IconSet } from '../css/icon-sets.ts';
import type { Survey } from '../survey.ts';
import type { IconFont } from './icon-font.ts';

/** The icon sets of these fonts whose classes can be recognised by a prefix, such as `mdi-`. */
export function prefixedSets({ sets }: Survey, fonts: IconFont[]): Set<IconSet> {
  const ofFonts = new Set(fonts.flatMap((font) => font.sets));
  // Classes that are a ligature font's own names may begin with any word.
  const isLigature = (name: string): boolean => fonts.some(({ ligatures }) => ligatures.has(name));
  return new Set(
    [...sets.byPrefix].flatMap(([prefix, set]) =>
      /^[a-z]\w*$/i.test(prefix) && ofFonts.has(set) && ![...set.classes].every(isLigature)
        ? set
        : [],
    ),
  );
}
