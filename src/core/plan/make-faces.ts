import { NEUTRAL_FAMILY } from '../../font/exact-subset.ts';
import type { EncodedFont, Face, Font, PlannedIcon, PlannedSource, Variant } from '../emit/plan.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { SPACE, TooManyGlyphsError, writeTrueType, type IconFont } from '../../font/truetype.ts';
import type { Cache } from '../../base/cache/cache.ts';
import { encodeFont, namedFiles } from './encode-font.ts';
import type { FaceLayout, Member } from './lay-out-faces.ts';
import { hex } from '../../base/text/code-points.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import type { Options } from '../config/options.ts';
import { commonGrid, type Glyph } from '../../font/glyph.ts';
import { UNITS_PER_EM } from '../../font/outline.ts';
import { FontFile } from '../../font/font-file.ts';
import { variableSubset } from '../../font/variable.ts';
import type { FontGlyph } from '../../providers/contract.ts';

interface DraftFont extends Font {
  encode(): Promise<EncodedFont[]>;
}

/** The name inside a font file. The OFL forbids a modified font to carry a Reserved Font Name. */
function permittedFamily(family: string, sources: readonly PlannedSource[]): string {
  const normalise = (name: string): string => name.replace(/[\s_-]/g, '').toLowerCase();
  const reserved = sources.flatMap(({ catalogue }) => catalogue.license?.reservedFontNames ?? []);
  return reserved.some((name) => normalise(family).includes(normalise(name)))
    ? NEUTRAL_FAMILY
    : family;
}

/**
 * While other threads compress the fonts, `whileCompressing` is called with faces that have no font
 * data yet. The list is empty if a stylesheet would depend on that data.
 */
export async function makeFaces(
  layouts: FaceLayout[],
  sources: PlannedSource[],
  options: Options,
  cache: Cache,
  whileCompressing: (faces: Face[]) => void,
): Promise<Face[]> {
  const chunks = layouts.map(({ members }) => splitIntoChunks(members, options.chunkSize));
  const isChunked = chunks.some(({ length }) => length > 1);
  const needsRanges = chunks.flat().length > 1;
  const iconCount = new Set(layouts.flatMap(({ members }) => members.map(({ icon }) => icon))).size;
  const [first] = chunks[0];
  if (options.ligatures && (first.length < iconCount || first[0].variants[0].variable)) {
    throw new ConfigError(
      'The option "ligatures" needs every icon in one font, since a browser takes all the letters ' +
        'of a name from the first font that has them. Set "merge" to true, leave "chunkSize" out, and pin all "axes".',
    );
  }

  const drafts = await Promise.all(
    layouts.map(async ({ fileStem, members: all, overrides, ...face }, index) => {
      const family = permittedFamily(face.family, sources);
      const naming = {
        formats: overrides.formats ?? options.formats,
        addHashInFontUrl: overrides.addHashInFontUrl ?? options.addHashInFontUrl,
        hashFileNames: options.hashFileNames,
      };
      const fonts = chunks[index].map(async (members, number, { length }): Promise<DraftFont> => {
        const withLigatures = options.ligatures && members.length === iconCount;
        const font = iconFont(family, members, withLigatures, options.merge);
        const stem = length > 1 ? `${fileStem}-${number + 1}` : fileStem;
        const letters = [...[...font.ligatures.keys(), withLigatures ? '-_' : ''].join('')];
        const codePoints = [
          ...(isChunked ? [] : [SPACE]),
          ...new Set(letters.map((letter) => letter.charCodeAt(0))),
          ...font.glyphs.keys(),
        ];
        const sfnt = members[0].variants[0].variable
          ? await variableSfnt(family, members, cache)
          : sfntOf(needsRanges ? { ...font, id: contentHash(stem) } : font, stem);
        const names = naming.formats.includes('svg') ? glyphNames(members) : undefined;
        return {
          files: namedFiles(sfnt, stem, naming),
          codePoints: needsRanges ? codePoints : undefined,
          encode: () => encodeFont(sfnt, stem, naming, cache, names),
        };
      });
      const drafted = await Promise.all(
        isChunked ? [...fonts, metricsFont(family, fileStem, cache)] : fonts,
      );
      const unhinted = all.every(({ variants }) => variants.every((variant) => variant.unhinted));
      return { ...face, unhinted, fonts: drafted };
    }),
  );
  const encoded = drafts.map(async (face): Promise<Face> => {
    const fonts = face.fonts.map(async ({ encode, ...font }) => ({
      ...font,
      files: await encode(),
    }));
    return { ...face, fonts: await Promise.all(fonts) };
  });
  const needsBytes = isChunked || options.inline || options.hashFileNames;
  const [faces] = await Promise.all([
    Promise.all(encoded),
    Promise.resolve(needsBytes ? [] : drafts).then(whileCompressing),
  ]);
  return faces;
}

function splitIntoChunks(members: Member[], size = members.length): Member[][] {
  const length = Math.ceil(members.length / size);
  return Array.from({ length }, (_, index) => members.slice(index * size, (index + 1) * size));
}

function allCodePoints(glyph: Pick<Variant, 'codePoint' | 'extraCodePoints'>): number[] {
  return [glyph.codePoint, ...(glyph.extraCodePoints ?? [])];
}

function ligatureNames({ name, deprecatedNames = [] }: PlannedIcon): string[] {
  return [name, ...deprecatedNames];
}

function iconFont(
  family: string,
  members: Member[],
  withLigatures: boolean,
  merge: boolean,
): IconFont {
  const glyphs = new Map<number, Glyph>();
  const ligatures = new Map<string, number>();
  // The font types `_` as `-`, unless a name has one. Then each spelling needs its own ligature.
  const hasUnderscore = members.some(({ icon }) => ligatureNames(icon).join('').includes('_'));
  for (const { icon, variants } of members) {
    for (const drawn of [...variants, ...variants.flatMap(({ tone }) => tone ?? [])])
      for (const codePoint of allCodePoints(drawn)) glyphs.set(codePoint, drawn.glyph);
    if (!withLigatures) continue;
    for (const name of ligatureNames(icon)) ligatures.set(name, variants[0].codePoint);
    if (hasUnderscore && icon.otherSpelling)
      ligatures.set(icon.otherSpelling, variants[0].codePoint);
  }
  return { family, unitsPerEm: commonGrid(glyphs.values(), merge), glyphs, ligatures };
}

function glyphNames(members: Member[]): Map<number, string> {
  return new Map(
    members.flatMap(({ icon, variants }) =>
      variants.flatMap(({ style, codePoint, extraCodePoints = [], tone }, index) => {
        const name = index === 0 ? icon.name : `${icon.name}-${style}`;
        return [
          [codePoint, name] as const,
          ...extraCodePoints.map((extra) => [extra, `${name}-${hex(extra)}`] as const),
          ...(tone ? [[tone.codePoint, `${name}-tone`] as const] : []),
        ];
      }),
    ),
  );
}

function variableSfnt(family: string, members: Member[], cache: Cache): Promise<Buffer> {
  const glyphs = members.flatMap(({ variants: [variant] }) =>
    allCodePoints(variant).map((codePoint) => ({ codePoint, ...(variant.variable as FontGlyph) })),
  );
  const [{ font, axes = {} }] = glyphs;
  const file = new FontFile(font);
  const texts = new Map(glyphs.map(({ codePoint, text }) => [codePoint, text]));
  return cache.through(
    contentHash(JSON.stringify([file.hash, family, axes, [...texts]])),
    async () => variableSubset(await file.reader(), { family, axes, texts }),
  );
}

function sfntOf(font: IconFont, stem: string): Buffer {
  try {
    return writeTrueType(font);
  } catch (cause) {
    if (!(cause instanceof TooManyGlyphsError)) throw cause;
    throw new ConfigError(
      `The font ${stem} would have ${cause.message}. Set the option "chunkSize" (5000, say) to split it.`,
      { cause },
    );
  }
}

/**
 * A browser loads the font that has the space character to measure the line. This embedded font has
 * the space, so that no chunk is downloaded only for that.
 */
function metricsFont(family: string, stem: string, cache: Cache): DraftFont {
  const sfnt = writeTrueType({
    family,
    id: contentHash(`${stem} metrics`),
    unitsPerEm: UNITS_PER_EM,
    glyphs: new Map(),
    ligatures: new Map(),
  });
  const naming = { formats: ['woff2' as const], addHashInFontUrl: false, hashFileNames: false };
  return {
    files: namedFiles(sfnt, 'metrics', naming),
    encode: () => encodeFont(sfnt, 'metrics', naming, cache),
    codePoints: [SPACE],
    embedded: true,
  };
}
