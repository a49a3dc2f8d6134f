// What decides how an autohinter, such as Chromium's on Linux, fits a font's icons to the pixels.
import { codePointsOf } from '../base/text/code-points.ts';
import { HINTING_REFERENCES, idleLigatureGlyphs } from './exact-subset.ts';
import type { Inventory } from './inventory.ts';
import type { FontReader } from './reader.ts';

export interface Autohinting {
  /** The code points whose glyphs are hinted as Latin: for a character, or for a ligature. */
  latin: Set<number>;
  /** The letters with ink that give those glyphs their heights, such as Lucide's x. */
  references: number[];
}

/** The main ranges of the autohinter's Latin script. */
const LATIN = /[\p{Script=Latin} -\u02ff\u2000-\u206f\u20a0-\u20cf]/u;

export function autohintingOf(whole: FontReader, inventory: Inventory): Autohinting {
  if (whole.unhinted) return { latin: new Set(), references: [] };
  const latinGlyphs = new Set([...inventory.ligatures.values(), ...idleLigatureGlyphs(whole)]);
  for (const [codePoint, glyph] of inventory.glyphs)
    if (LATIN.test(String.fromCodePoint(codePoint))) latinGlyphs.add(glyph);
  const latin = [...inventory.glyphs].filter(([, glyph]) => latinGlyphs.has(glyph));

  const inked = codePointsOf(HINTING_REFERENCES).filter((codePoint) => {
    const glyph = whole.glyphAt(codePoint);
    return glyph !== undefined && !whole.isBlank(glyph);
  });
  // Letters that share a glyph, as A and a may, could not be told apart in a name.
  const areDistinct = new Set(inked.map((one) => whole.glyphAt(one))).size === inked.length;
  return {
    latin: new Set(latin.map(([codePoint]) => codePoint)),
    references: areDistinct ? inked : [],
  };
}
