// In: a release's all.css. Out: its classes and families, and what its fonts draw.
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
import { BLANK, drawnOf, type Drawn } from './pictures.ts';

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
  ): Drawn | undefined;
  /** Undefined where a font is not at hand. */
  hasLigature(name: string): boolean | undefined;
  warnings: string[];
}

interface OpenFace {
  family: string;
  covers(codePoint: number): boolean;
  reader: FontReader;
}

/** `files` are those in `dir`. */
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
  const standard = (prefix && stacks.get(`.${prefix}`)) || [];

  const open: OpenFace[] = [];
  const lacking = new Set<string>();
  // A browser tries the faces of a family from the last.
  for (const face of faces.toReversed()) {
    const isSlice = usableUrls(face).some(({ url }) => isSliceName(url.replace(/\?.*/, '')));
    if (!standard.includes(face.family) || isSlice) continue;
    const reader = await openFace(face, path, dir, files);
    if (reader) open.push({ family: face.family, covers: coverageOf(face), reader });
    else lacking.add(face.family);
  }
  const isAtHand = open.length > 0 && lacking.size === 0;
  const spelling = open.filter(({ reader }) => reader.applies('GSUB'));

  const ordered = new Map<string | undefined, OpenFace[]>();
  const glyphAt = (style: string | undefined, codePoint: number): Glyph | undefined => {
    const stack = ensure(ordered, style, () =>
      ((style && stacks.get(`.${prefix}-${style}`)) || standard).flatMap((family) =>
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
      if (!isAtHand || !classes.has(`${prefix}-${name}`)) return undefined;
      const glyph = glyphAt(style, codePoint);
      const pale = tone && glyphAt(style, tone.unicode);
      return glyph ? drawnOf(glyph, pale && { glyph: pale, opacity: tone.opacity }) : BLANK;
    },
    hasLigature: (name) =>
      isAtHand ? name.length > 1 && spelling.some(({ reader }) => reader.glyphOf(name)) : undefined,
    warnings: [...lacking].map(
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
    const way = unescape(url.replace(/[?#].*/, ''));
    // Under `fontsUrl`, the URL says where the font is served, and not where it lies.
    const namesakes = files.filter((file) => basename(file) === basename(way));
    const path = [join(dirname(sheetPath), way), ...namesakes.map((file) => join(dir, file))].find(
      isFile,
    );
    if (path) return openFont(readFileSync(path), path);
  }
  return undefined;
}

async function openFont(bytes: Buffer, label: string): Promise<FontReader> {
  // Wrong input, whose exit code must not read as a breaking change.
  const sfnt = await decodeFont(bytes, label).catch((cause: unknown) => {
    throw new ConfigError(messageOf(cause), { cause });
  });
  return FontReader.open(sfnt);
}
