import { FAMILY_NAME, FULL_NAME, POSTSCRIPT_NAME, readNames } from './name.ts';
import type { FontReader } from './reader.ts';
import { readSfnt, requireTable } from './sfnt.ts';

/** A font's own values for `@font-face`. */
export interface FaceDescription {
  family: string;
  weight: string;
  style: string;
  stretch?: string;
  /** Its full name and its PostScript name, by which `local()` finds an installed copy. */
  fullNames: string[];
}

const TYPOGRAPHIC_FAMILY = 16;
const WIDTHS = [50, 62.5, 75, 87.5, 100, 112.5, 125, 150, 200];
const ITALIC = 0x001;
const OBLIQUE = 0x200;

export function describeFace(reader: FontReader): FaceDescription {
  const tables = readSfnt(reader.sfnt);
  const names = readNames(requireTable(tables, 'name'));
  const os2 = requireTable(tables, 'OS/2');
  const [weightClass, widthClass, selection] = [4, 6, 62].map((offset) => os2.readUInt16BE(offset));
  const { wght, wdth, slnt } = reader.axes();
  const width = WIDTHS[widthClass - 1] ?? 100;
  const family = names.get(FAMILY_NAME) ?? 'Font';
  // Older fonts put a weight other than regular and bold into the family's name.
  const bare =
    weightClass === 400 && !wght
      ? family
      : family.replace(/ (Thin|(Extra|Ultra|Semi|Demi)? ?(Light|Bold)|Medium|Black|Heavy)$/, '');
  const style = selection & OBLIQUE ? 'oblique' : selection & ITALIC ? 'italic' : 'normal';
  return {
    family: names.get(TYPOGRAPHIC_FAMILY) ?? bare,
    fullNames: [...new Set([FULL_NAME, POSTSCRIPT_NAME].flatMap((id) => names.get(id) ?? []))],
    weight: wght ? `${wght.min} ${wght.max}` : String(weightClass || 400),
    // The axis counts its angle against the clock, and CSS with it.
    style: slnt && style !== 'italic' ? `oblique ${-slnt.max}deg ${-slnt.min}deg` : style,
    stretch: wdth ? `${wdth.min}% ${wdth.max}%` : width === 100 ? undefined : `${width}%`,
  };
}
