// Reads a release's all.css: its classes, its families and what its fonts draw.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unescape } from 'node:querystring';
import {
  readStylesheet,
  usableUrls,
  type FontFace,
  type StyleRule,
} from '../../site/css/stylesheet.ts';
import { familiesIn } from '../../site/css/values.ts';
import { isFile } from '../../base/disk/paths.ts';
import { ConfigError, messageOf } from '../../base/errors/errors.ts';
import { decodeFont } from '../../font/decode.ts';
import { pack } from '../../font/drawn-glyph.ts';
import type { Glyph } from '../../font/glyph.ts';
import { FontReader } from '../../font/reader.ts';
import { coverageOf } from '../../site/fonts/find-faces.ts';
import { isSliceName } from '../../site/fonts/subset-name.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { BLANK, pictureOfGlyph, type IconPicture } from './pictures.ts';

export interface ReleasedSheet {
  /** Absent where all classes are a vendor's. */
  prefix?: string;
  classes: Set<string>;
  families: Set<string>;
  /** `style` is absent for the default style. */
  draw(
    name: string,
    style: string | undefined,
    codePoint: number,
    tone?: { unicode: number; opacity: number },
  ): IconPicture | undefined;
  /** Undefined if a font file is missing. */
  hasLigature(name: string): boolean | undefined;
  warnings: string[];
}

interface OpenFace {
  family: string;
  covers(codePoint: number): boolean;
  reader: FontReader;
}

/** `files` lists the files in `dir`. */
export async function readSheet(
  css: string,
  path: string,
  dir: string,
  files: string[],
): Promise<ReleasedSheet> {
  const { rules, faces } = readStylesheet(css, /./);
  const classes = new Set(
    rules.flatMap(({ selectors }) =>
      selectors.flatMap(({ text }) => text.match(/(?<=\.)(?!\d)[\w\\-]+/g) ?? []),
    ),
  );
  const prefix = rules
    .flatMap(({ declarations }) => declarations)
    .map(({ property }) => /^--(.+)-font-normal$/.exec(property)?.[1])
    .findLast(Boolean);
  const stacks = familyStacks(rules);
  const defaultStack = (prefix && stacks.get(`.${prefix}`)) || [];

  const open: OpenFace[] = [];
  const missingFamilies = new Set<string>();
  // A browser tries the faces of a family from last to first.
  for (const face of faces.toReversed()) {
    const isSlice = usableUrls(face).some(({ url }) => isSliceName(url.replace(/\?.*/, '')));
    if (!defaultStack.includes(face.family) || isSlice) continue;
    const reader = await openFace(face, path, dir, files);
    if (reader) open.push({ family: face.family, covers: coverageOf(face), reader });
    else missingFamilies.add(face.family);
  }
  const hasAllFonts = open.length > 0 && missingFamilies.size === 0;
  const ligatureFaces = open.filter(({ reader }) => reader.applies('GSUB'));

  const ordered = new Map<string | undefined, OpenFace[]>();
  const glyphAt = (style: string | undefined, codePoint: number): Glyph | undefined => {
    const stack = ensure(ordered, style, () =>
      ((style && stacks.get(`.${prefix}-${style}`)) || defaultStack).flatMap((family) =>
        open.filter((face) => face.family === family),
      ),
    );
    for (const { covers, reader } of stack) {
      const glyph = covers(codePoint) && reader.glyphAt(codePoint);
      if (glyph) return pack(reader.draw(glyph, true), true)?.glyph;
    }
    return undefined;
  };

  return {
    prefix,
    classes,
    families: new Set(faces.map(({ family }) => family)),
    draw(name, style, codePoint, tone) {
      if (!hasAllFonts || !classes.has(`${prefix}-${name}`)) return undefined;
      const glyph = glyphAt(style, codePoint);
      const secondTone = tone && glyphAt(style, tone.unicode);
      return glyph
        ? pictureOfGlyph(glyph, secondTone && { glyph: secondTone, opacity: tone.opacity })
        : BLANK;
    },
    hasLigature: (name) =>
      hasAllFonts
        ? name.length > 1 && ligatureFaces.some(({ reader }) => reader.glyphOf(name))
        : undefined,
    warnings: [...missingFamilies].map(
      (family) =>
        `${dir} lacks a font of the family "${family}", so pictures come from metadata.json.`,
    ),
  };
}

/** The families that each selector asks for, in their order. */
function familyStacks(rules: StyleRule[]): Map<string, string[]> {
  return new Map(
    rules.flatMap(({ selectors, declarations }) =>
      declarations
        .filter(({ property }) => property === 'font-family')
        .flatMap(({ parts }) => selectors.map(({ text }) => [text, familiesIn(parts)] as const)),
    ),
  );
}

async function openFace(
  face: FontFace,
  sheetPath: string,
  dir: string,
  files: string[],
): Promise<FontReader | undefined> {
  for (const { url } of usableUrls(face)) {
    if (url.startsWith('data:'))
      return openFont(Buffer.from(url.slice(url.indexOf(',') + 1), 'base64'), `in ${sheetPath}`);
    const urlPath = unescape(url.replace(/[?#].*/, ''));
    // With `fontsUrl`, the URL says where the font is served and not where it is on disk, so also
    // look for its file name.
    const sameName = files.filter((file) => basename(file) === basename(urlPath));
    const path = [
      join(dirname(sheetPath), urlPath),
      ...sameName.map((file) => join(dir, file)),
    ].find(isFile);
    if (path) return openFont(readFileSync(path), path);
  }
  return undefined;
}

async function openFont(bytes: Buffer, label: string): Promise<FontReader> {
  // Report it as bad input, so that the exit code does not mean a breaking change.
  const sfnt = await decodeFont(bytes, label).catch((cause: unknown) => {
    throw new ConfigError(messageOf(cause), { cause });
  });
  return FontReader.open(sfnt);
}
