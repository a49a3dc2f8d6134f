import { parse } from 'node:path';
import * as v from 'valibot';
import { isRecord, parseOptions } from '../../../base/options/validate.ts';
import { ConfigError } from '../../../base/errors/errors.ts';
import { FontFile } from '../../../font/font-file.ts';
import { findFiles } from '../../../base/disk/find-files.ts';
import { unicodeLabel } from '../../../base/text/code-points.ts';
import type { DrawnIcon, IconSet } from './icon-set.ts';
import { baselineNotes, listNote } from './imported.ts';

/** The height of an uploaded drawing, whatever the font's em is. */
const CUSTOM_HEIGHT = 1000;
const numeric = v.pipe(v.union([v.number(), v.string()]), v.transform(Number), v.finite());

const glyph = v.object({
  css: v.string(),
  code: v.number(),
  src: v.optional(v.string(), 'custom_icons'),
  selected: v.optional(v.boolean(), true),
  svg: v.optional(v.object({ path: v.string(), width: numeric })),
});
type Glyph = v.InferOutput<typeof glyph>;

const fontelloOptions = {
  name: v.nullish(v.string(), ''),
  css_prefix_text: v.optional(v.string(), 'icon-'),
  css_use_suffix: v.optional(v.boolean(), false),
  units_per_em: v.optional(numeric, 1000),
  ascent: v.optional(numeric, 850),
  glyphs: v.array(glyph),
};

export function isFontello({ glyphs, css_prefix_text: prefix }: Record<string, unknown>): boolean {
  return (
    Array.isArray(glyphs) &&
    (prefix !== undefined || glyphs.some((one) => isRecord(one) && 'css' in one))
  );
}

/** Matches the font by name only: another font would have other icons at the same code points. */
async function downloadedFont(fontName: string, dir: string): Promise<string | undefined> {
  const folders = ['font', 'fonts', '.', '*/font', '*/fonts', '../font', '../fonts'];
  for (const folder of folders) {
    const matches = await findFiles([`${folder}/*.{ttf,woff,woff2}`], { cwd: dir });
    const font = matches.find(
      ({ path }) => parse(path).name.toLowerCase() === fontName.toLowerCase(),
    );
    if (font) return font.path;
  }
  return undefined;
}

/** `ascent` is in ems. */
async function iconsOfFont(
  font: string,
  glyphs: Glyph[],
  ascent: number,
  label: string,
): Promise<{ drawn: DrawnIcon[]; mismatched: string[] }> {
  const reader = await new FontFile(font).reader();
  const names = new Set(glyphs.map(({ css }) => css));
  const mismatched: string[] = [];
  const drawn = glyphs.map(({ css, code }) => {
    const id = reader.glyphAt(code);
    if (id === undefined || (reader.glyphName(id) !== css && names.has(reader.glyphName(id))))
      throw new ConfigError(
        `${font} does not have "${css}" at ${unicodeLabel(code)}, so it was not made from ${label}. Download the font from Fontello again.`,
      );
    const own = reader.glyphName(id);
    if (!own.startsWith(css) && !/^(gid\d+)?$/.test(own)) mismatched.push(`${css} ("${own}")`);
    const { advance, path } = reader.rawGlyph(id);
    const em = Math.round(advance / reader.advanceInEms(id)) || CUSTOM_HEIGHT;
    return {
      names: [css],
      codePoint: code,
      viewBox: [0, -Math.round(ascent * em), advance || em, em],
      paths: [{ transform: 'scale(1 -1)', d: path }],
    };
  });
  return { drawn, mismatched };
}

/** The config has the drawings of uploaded icons only. The others come from the font in `dir`. */
export async function readFontello(data: object, label: string, dir: string): Promise<IconSet> {
  const options = parseOptions(fontelloOptions, data, label);
  const fontName = options.name.trim() || 'fontello';
  const ascent = options.ascent / options.units_per_em;
  const glyphs = options.glyphs.filter(({ selected }) => selected);
  const builtIn = glyphs.filter(({ svg }) => !svg);
  const font = builtIn.length > 0 ? await downloadedFont(fontName, dir) : undefined;
  if (builtIn.length > 0 && !font)
    throw new ConfigError(
      `${label} is Fontello's, and lacks the drawings of ${builtIn.length} of its icons, such as "${builtIn[0].css}". ` +
        `They are in font/${fontName}.ttf of Fontello's download. Put that file beside it or, in the studio, drop both together.`,
    );
  const { drawn = [], mismatched = [] } = font
    ? await iconsOfFont(font, builtIn, ascent, label)
    : {};
  const icons = glyphs.map((one): DrawnIcon =>
    one.svg
      ? {
          names: [one.css],
          codePoint: one.code,
          viewBox: [0, 0, one.svg.width, CUSTOM_HEIGHT],
          paths: [{ d: one.svg.path }],
        }
      : drawn[builtIn.indexOf(one)],
  );
  const { css_prefix_text: affix, css_use_suffix: isSuffix } = options;
  return {
    label,
    fontName,
    affixes: isSuffix ? ['', affix] : [affix, ''],
    icons,
    font,
    notes: [
      ...listNote(`Look at these icons, since ${font} has other names for them`, mismatched),
      "Fontello's stylesheet centred each icon in 1 em, with margins of 0.2 em. To keep that, add to your CSS, for the icons' ::before: " +
        '{ display: inline-block; width: 1em; margin: 0 .2em; text-align: center }',
      ...baselineNotes(1 - ascent),
      ...listNote(
        "Keep the download's LICENSE.txt, which covers the icons taken from",
        [...new Set(builtIn.map(({ src }) => src))].filter((src) => src !== 'custom_icons'),
      ),
    ],
  };
}
