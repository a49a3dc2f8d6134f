import { existsSync } from 'node:fs';
import { basename, parse, resolve } from 'node:path';
import * as v from 'valibot';
import { ConfigError } from '../base/errors/errors.ts';
import { withSlashes } from '../base/disk/paths.ts';
import { numbered, safeName } from '../base/text/safe-name.ts';
import { ensure } from '../base/timing/compute-once.ts';
import { hex, isOneCharacter, unicodeLabel } from '../base/text/code-points.ts';
import type { Catalogue, GlyphSource, Icon, ProviderContext } from './contract.ts';
import { defineSource, NO_STYLES } from './definition.ts';
import type { ExistingGlyph } from './font-glyphs.ts';
import type { NamedGlyph } from './stylesheet-names.ts';
import { colourEntries, hasColours, warnOfUnknownIcons } from './svg-layout.ts';
import { provenanceOf } from './provenance.ts';
import { unreadableFont } from '../font/decode.ts';

const INVISIBLE = /[\p{Cc}\p{Cf}\p{Z}]/u;

function namesFromFont(glyph: ExistingGlyph): NamedGlyph[] {
  const { texts, glyphName = '', codePoint = 0 } = glyph;
  const ligatures = texts.filter((text) => !isOneCharacter(text));
  const isReal = !/^(gid\d+|glyph\d+|uni[\da-f]{4,}|u[\da-f]{4,6}|)$/i.test(glyphName);
  const names = ligatures.length > 0 ? ligatures : [isReal ? glyphName : `u${hex(codePoint)}`];
  return names.map((name) => ({ name: name.replaceAll('_', '-'), glyph }));
}

/**
 * Adds an entry, such as `uf101`, for each visible character of a glyph that has no name yet. Returns
 * the added names by each of the glyph's other names, spelt with dashes.
 */
function addOtherCodePoints(entries: Map<string, NamedGlyph>): Map<string, string[]> {
  const entriesByGlyph = new Map<ExistingGlyph, NamedGlyph[]>();
  for (const [name, entry] of entries)
    ensure(entriesByGlyph, entry.glyph, () => []).push({ ...entry, name });
  const added = new Map<string, string[]>();
  for (const [glyph, own] of entriesByGlyph) {
    const taken = new Set(own.map(({ codePoint = glyph.codePoint }) => codePoint));
    for (const text of glyph.texts) {
      const codePoint = text.codePointAt(0) ?? 0;
      if (!isOneCharacter(text) || taken.has(codePoint) || INVISIBLE.test(text)) continue;
      const name = numbered(`u${hex(codePoint)}`, (next) => entries.has(next));
      entries.set(name, { name, glyph, codePoint });
      for (const entry of own) ensure(added, entry.name.replaceAll('_', '-'), () => []).push(name);
    }
  }
  return added;
}

function sourceOf(
  { glyph, layers = [] }: NamedGlyph,
  label: string,
  colors?: boolean,
): GlyphSource {
  const isPlain = layers.every(({ opacity, colour }) => opacity === 1 && !(colors && colour));
  if (layers.length <= 1 && isPlain) return { colors, ...glyph.source };
  return {
    label,
    colors,
    layers: layers.map((layer) => ({ ...layer, glyph: layer.glyph.source })),
  };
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
    const all = await existingGlyphs(file, context);
    const glyphs = all.filter(({ isBlank }) => !isBlank);
    if (glyphs.length === 0)
      throw unreadableFont(file, new Error('it has no character that draws anything'));
    const css = options.css === undefined ? undefined : existingFile('css', options.css, context);
    const sheet =
      css === undefined
        ? undefined
        : await (
            await import('./stylesheet-names.ts')
          ).namesFromStylesheet(css, file, all, context);
    if (sheet?.named.length === 0)
      context.warn(
        `No class in ${css} shows a glyph of ${file}, so the font's own names are used.`,
      );

    const given = Object.entries(options.names).flatMap(([name, codePoint]): NamedGlyph[] => {
      const glyph = glyphs.find(({ texts }) => texts.includes(String.fromCodePoint(codePoint)));
      if (!glyph)
        context.warn(
          `"names" has "${name}" at ${unicodeLabel(codePoint)}, where ${file} has no glyph.`,
        );
      return glyph ? [{ name, glyph, codePoint }] : [];
    });
    const named = [...given, ...(sheet?.named ?? [])];
    const hasName = new Set(
      named.flatMap(({ glyph, layers = [] }) => [glyph, ...layers.map((layer) => layer.glyph)]),
    );
    const entries = new Map<string, NamedGlyph>();
    for (const entry of [
      ...named,
      ...glyphs.filter((glyph) => !hasName.has(glyph)).flatMap(namesFromFont),
    ]) {
      const name = safeName(entry.name);
      entries.set(
        entries.has(name) ? `${name}-${hex(entry.glyph.codePoint ?? entries.size)}` : name,
        entry,
      );
    }
    // With no stylesheet to say which of a glyph's code points are in use, all of them are kept.
    const companions = sheet?.named.length ? undefined : addOtherCodePoints(entries);
    // Layers and variants are not listed as icons, but can be requested by their names in the font.
    const parts = new Map(
      (sheet?.parts ?? []).flatMap(namesFromFont).map((part) => [safeName(part.name), part]),
    );
    const entryOf = (name: string): NamedGlyph | undefined => entries.get(name) ?? parts.get(name);
    warnOfUnknownIcons(options.perIcon, (name) => entryOf(name) !== undefined, context.warn);
    const stem = safeName(parse(file).name);
    return {
      prefix: sheet && /^[a-z][\w-]*$/i.test(sheet.prefix) ? sheet.prefix : 'font',
      fontName: stem,
      fontFileName: stem,
      ...provenanceOf(file, basename(file)),
      styles: NO_STYLES,
      wholeByDefault: true,
      keptCodePoints: [
        ...glyphs,
        ...all.filter((glyph) => glyph.isBlank && hasName.has(glyph)),
      ].flatMap(({ texts }) =>
        texts.filter(isOneCharacter).map((text) => text.codePointAt(0) ?? 0),
      ),
      names: () => [...entries.keys()],
      originalFile: () => file,
      companions: (name) => companions?.get(name.replaceAll('_', '-')) ?? [],
      find(name): Icon | undefined {
        const entry = entryOf(name);
        return (
          entry && {
            name,
            styles: NO_STYLES,
            codePoint: entry.codePoint ?? entry.glyph.codePoint,
            glyph: () => sourceOf(entry, `${css} (${name})`, hasColours(options, name)),
          }
        );
      },
    };
  },
});
