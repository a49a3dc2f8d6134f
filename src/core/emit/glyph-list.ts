import { ensure } from '../../base/timing/compute-once.ts';
import { withOldNames } from './markup.ts';
import type { Font, Plan, PlannedIcon, Variant } from './plan.ts';

/** One style of one icon, or its second tone. */
export interface ListedGlyph {
  /** Unique: `clock`, `clock-regular`, `home-two-tone-tone`. */
  key: string;
  icon: PlannedIcon;
  variant: Variant;
  codePoint: number;
  isTone: boolean;
}

/** Makes the names unique by appending a number to each repeat. */
export function distinctNames(
  spellings: string[],
  separator: string,
  reserved: Iterable<string> = [],
): string[] {
  const wanted = new Set(spellings);
  const taken = new Set(reserved);
  return spellings.map((spelling) => {
    let name = spelling;
    for (let number = 2; taken.has(name) || (name !== spelling && wanted.has(name)); number++)
      name = `${spelling}${separator}${number}`;
    taken.add(name);
    return name;
  });
}

/** Lists every glyph. Default styles come first, so that they keep their plain names. */
export function listGlyphs(plan: Plan): ListedGlyph[] {
  const icons = withOldNames(plan.icons);
  const mainGlyphs = (isDefault: boolean): ListedGlyph[] =>
    icons.flatMap((icon) =>
      (isDefault ? icon.variants.slice(0, 1) : icon.variants.slice(1)).map((variant) => ({
        key: isDefault ? icon.name : `${icon.name}-${variant.style}`,
        icon,
        variant,
        codePoint: variant.codePoint,
        isTone: false,
      })),
    );
  const first = [...mainGlyphs(true), ...mainGlyphs(false)];
  const tones = first.flatMap(({ key, icon, variant }): ListedGlyph[] =>
    variant.tone
      ? [{ key: `${key}-tone`, icon, variant, codePoint: variant.tone.codePoint, isTone: true }]
      : [],
  );
  const all = [...first, ...tones];
  const keys = distinctNames(
    all.map(({ key }) => key),
    '-',
  );
  return all.map((glyph, index) => ({ ...glyph, key: keys[index] }));
}

/** Returns a function that finds the font that holds a glyph. */
export function fontFinder({ faces, vendors }: Plan): (glyph: ListedGlyph) => Font | undefined {
  const fontsByCodePoint = new Map<number | undefined, [style: string, font: Font][]>();
  for (const { style, fonts } of faces) {
    for (const font of fonts) {
      for (const codePoint of font.codePoints ?? [undefined])
        ensure(fontsByCodePoint, codePoint, () => []).push([style, font]);
    }
  }
  const vendorFonts = vendors.flatMap(({ rules }) => rules.flatMap(({ font }) => font ?? []));
  return ({ icon, variant, codePoint }) => {
    if (variant.markup) {
      const file = icon.source.catalogue.originalFile?.(variant.style);
      return vendorFonts.find(({ original }) => original === file);
    }
    const found = fontsByCodePoint.get(codePoint) ?? fontsByCodePoint.get(undefined) ?? [];
    return (found.find(([style]) => style === variant.style) ?? found.at(0))?.[1];
  };
}
