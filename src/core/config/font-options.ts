import * as v from 'valibot';
import { FORMAT_NAMES, type Format } from '../../font/formats.ts';
import { text } from '../../base/options/schemas.ts';

export const unique = <Item>(items: Item[]): Item[] => [...new Set(items)];

const fileName = v.pipe(
  text,
  v.check(
    (name) => /^[^\p{Cc}/\\:*?"<>|._][^\p{Cc}/\\:*?"<>|]*$/u.test(name),
    'use a file name that has none of / \\ : * ? " < > | and starts with neither . nor _',
  ),
);

const format = v.pipe(
  v.custom<Format | Uppercase<Format> | (string & {})>(
    (value) => typeof value === 'string',
    `expected ${FORMAT_NAMES.join(', ')}`,
  ),
  v.transform((name): string => name.toLowerCase()),
  v.picklist(FORMAT_NAMES),
);

export const formats = v.pipe(
  v.array(format),
  v.nonEmpty('name at least one format'),
  v.transform(unique),
);

/** The options of a build that need no disk, which `iconweld/browser` takes too. */
export const fontOptions = {
  /** Font formats, in any letter case. */
  formats: v.optional(formats, ['woff2', 'ttf']),
  /** The font family. */
  fontName: v.optional(v.pipe(text, v.maxLength(200, 'use at most 200 characters'))),
  /** The base name of the main stylesheet and of a merged font. */
  fontFileName: v.optional(fileName),
  /** The class prefix: `si` in `si si-clock`. */
  prefix: v.optional(
    v.pipe(v.string(), v.regex(/^[a-zA-Z][\w-]*$/, 'use a letter, then letters, digits, - or _')),
  ),
  /** Where stylesheets look for the fonts: a relative path, `/` or a CDN. */
  fontsUrl: v.optional(text),
  /** An icon's name, typed as text, draws it. */
  ligatures: v.optional(v.boolean(), false),
  /** Code points for some icons' default styles, by final name. */
  codepoints: v.optional(
    v.record(
      v.string(),
      v.pipe(
        v.number(),
        v.integer('expected a whole number'),
        v.check(isUsableCodePoint, 'use a visible character, best from 0xE000 to 0xF8FF'),
      ),
    ),
    {},
  ),
};

/** Browsers draw nothing, or something else, for controls, spaces and combining marks. */
export function isUsableCodePoint(codePoint: number): boolean {
  if (!Number.isInteger(codePoint) || codePoint < 0 || codePoint > 0x10ffff) return false;
  return !/[\p{Cc}\p{Cs}\p{Z}\p{M}\p{DI}\p{NChar}]/u.test(String.fromCodePoint(codePoint));
}
