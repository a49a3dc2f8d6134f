import { existsSync, readFileSync } from 'node:fs';
import { basename, parse, resolve } from 'node:path';
import * as v from 'valibot';
import { ConfigError } from '../errors.ts';
import { withSlashes } from '../globs.ts';
import { safeName } from '../safe-name.ts';
import { decodeText, hex, isOneCharacter, unicodeLabel } from '../text.ts';
import type { Catalogue, Icon, ProviderContext } from './contract.ts';
import { defineSource, NO_STYLES } from './definition.ts';
import type { ExistingGlyph } from './font-glyphs.ts';
import { colourEntries, hasColours, warnOfUnknownIcons } from './svg-layout.ts';
import { provenanceOf } from './provenance.ts';
import { unreadableFont } from '../font/decode.ts';

type Named = [name: string, glyph: ExistingGlyph, codePoint?: number];

/** The start that nearly all the classes share, up to a dash: `icon-`. */
function classPrefix(classes: string[]): string {
  const starts = new Set(
    classes
      .slice(0, 50)
      .flatMap((name) =>
        [...name.matchAll(/[-_]+/g)].map((dash) => name.slice(0, dash.index + dash[0].length)),
      ),
  );
  const shared = [...starts].filter(
    (start) => classes.filter((name) => name.startsWith(start)).length >= 0.9 * classes.length,
  );
  // In a small set, a longer common start may be part of the names: icon-arrow-up, icon-arrow-down.
  const byLength = shared.toSorted((a, b) => a.length - b.length);
  return (classes.length >= 20 ? byLength.at(-1) : byLength[0]) ?? '';
}

async function namesFromStylesheet(
  path: string,
  glyphs: ExistingGlyph[],
): Promise<{ named: Named[]; prefix: string }> {
  const { classContents, parseStylesheet } = await import('./stylesheet-icons.ts');
  const byText = new Map(
    glyphs.flatMap((glyph) => glyph.texts.map((text) => [text, glyph] as const)),
  );
  const contents = [...classContents(parseStylesheet(decodeText(readFileSync(path)), path))].filter(
    ([, text]) => byText.has(text),
  );
  const prefix = classPrefix(contents.map(([name]) => name));
  const named = contents.map(([name, text]): Named => [
    name.startsWith(prefix) ? name.slice(prefix.length) : name,
    byText.get(text) as ExistingGlyph,
    isOneCharacter(text) ? text.codePointAt(0) : undefined,
  ]);
  return { named, prefix: prefix.replace(/[-_]+$/, '') };
}

function namesFromFont(glyph: ExistingGlyph): Named[] {
  const { texts, glyphName = '', codePoint = 0 } = glyph;
  const ligatures = texts.filter((text) => !isOneCharacter(text));
  const isReal = !/^(gid\d+|glyph\d+|uni[\da-f]{4,}|u[\da-f]{4,6}|)$/i.test(glyphName);
  const names = ligatures.length > 0 ? ligatures : [isReal ? glyphName : `u${hex(codePoint)}`];
  return names.map((name) => [name.replaceAll('_', '-'), glyph]);
}

function existingFile(option: string, path: string, { cwd, watch }: ProviderContext): string {
  const absolute = resolve(cwd, withSlashes(path));
  watch(absolute);
  if (existsSync(absolute)) return absolute;
  throw new ConfigError(`The option "${option}" names ${absolute}, which does not exist.`);
}

export const font = defineSource({
  options: {
    /** A TTF, OTF, WOFF, WOFF2 or SVG font. */
    file: v.string(),
    /** The font's stylesheet, whose classes name the icons. */
    css: v.optional(v.string()),
    /** Code points by name, for a font with no stylesheet and no names of its own. */
    names: v.optional(
      v.record(v.string(), v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0x10ffff))),
      {},
    ),
    ...colourEntries,
    /** The same options for single icons, by name. */
    perIcon: v.optional(
      v.record(v.string(), v.strictObject(colourEntries, 'expected an object with colors')),
      {},
    ),
  },
  async open(options, context): Promise<Catalogue> {
    const file = existingFile('file', options.file, context);
    const { existingGlyphs } = await import('./font-glyphs.ts');
    const glyphs = await existingGlyphs(file, context);
    if (glyphs.length === 0)
      throw unreadableFont(file, new Error('it has no character that draws anything'));
    const css = options.css === undefined ? undefined : existingFile('css', options.css, context);
    const sheet = css === undefined ? undefined : await namesFromStylesheet(css, glyphs);
    if (sheet?.named.length === 0)
      context.warn(
        `No class in ${css} shows a glyph of ${file}, so the font's own names are used.`,
      );

    const given = Object.entries(options.names).flatMap(([name, codePoint]): Named[] => {
      const glyph = glyphs.find(({ texts }) => texts.includes(String.fromCodePoint(codePoint)));
      if (!glyph)
        context.warn(
          `"names" has "${name}" at ${unicodeLabel(codePoint)}, where ${file} has no glyph.`,
        );
      return glyph ? [[name, glyph, codePoint]] : [];
    });
    const named = [...given, ...(sheet?.named ?? [])];
    const hasName = new Set(named.map(([, glyph]) => glyph));
    const entries = new Map<string, Named>();
    for (const entry of [
      ...named,
      ...glyphs.filter((glyph) => !hasName.has(glyph)).flatMap(namesFromFont),
    ]) {
      const name = safeName(entry[0]);
      entries.set(
        entries.has(name) ? `${name}-${hex(entry[1].codePoint ?? entries.size)}` : name,
        entry,
      );
    }
    warnOfUnknownIcons(options.perIcon, (name) => entries.has(name), context.warn);
    const stem = safeName(parse(file).name);
    return {
      prefix: sheet && /^[a-z][\w-]*$/i.test(sheet.prefix) ? sheet.prefix : 'font',
      fontName: stem,
      fontFileName: stem,
      ...provenanceOf(file, basename(file)),
      styles: NO_STYLES,
      wholeByDefault: true,
      keptCodePoints: glyphs.flatMap(({ texts }) =>
        texts.filter(isOneCharacter).map((text) => text.codePointAt(0) ?? 0),
      ),
      names: () => [...entries.keys()],
      originalFile: () => file,
      find(name): Icon | undefined {
        const [, glyph, codePoint] = entries.get(name) ?? [];
        return (
          glyph && {
            name,
            styles: NO_STYLES,
            codePoint: codePoint ?? glyph.codePoint,
            glyph: () => ({ colors: hasColours(options, name), ...glyph.source }),
          }
        );
      },
    };
  },
});
