// Subsets any font file to the given characters or to the text of pages, in the requested formats.
import { join, parse, resolve } from 'node:path';
import * as v from 'valibot';
import { textFontCss } from '../core/emit/stylesheets/text-font-css.ts';
import { ConfigError } from '../base/errors/errors.ts';
import { unreadableFont } from '../font/decode.ts';
import { describeFace, type FaceDescription } from '../font/face.ts';
import { Cache } from '../base/cache/cache.ts';
import { formats } from '../core/config/font-options.ts';
import { buildOptions } from '../core/config/options.ts';
import { type Input } from '../base/options/schemas.ts';
import { globs } from '../base/options/schemas.ts';
import { Reporter } from '../base/errors/reporter.ts';
import { characterOptions, parseUnicodes } from './cut-font.ts';
import { makeTextFont, openTextFont } from './make-text-font.ts';
import { scanText } from './scan-text.ts';
import { ShownText } from './shown-text.ts';
import { parseOptions, show, unknownKeyWarnings } from '../base/options/validate.ts';
import { writeDelivery } from '../core/write/write.ts';

const fontOptions = {
  ...characterOptions,
  /** Globs of built pages whose characters to keep. */
  scan: v.optional(globs),
  /** A folder or a URL, whose pages a browser opens to see what they draw in this font. */
  crawl: v.optional(v.pipe(v.string(), v.nonEmpty())),
  /** The font's name in the pages' CSS, and in the stylesheet written, where it is not its own. */
  family: v.optional(v.pipe(v.string(), v.nonEmpty())),
  /** The path of Chrome, Edge or Chromium, for `crawl`. */
  browser: v.optional(v.string()),
  /** The most pages that `crawl` opens. */
  maxPages: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1))),
  formats: v.optional(formats, ['woff2']),
  /** Without it, the files are only returned. */
  outDir: v.optional(v.string()),
  /** Adds a stylesheet with the font's `@font-face`. */
  css: v.optional(v.boolean(), false),
  loggerOptions: buildOptions.loggerOptions,
};

export type SubsetFontOptions = Input<typeof fontOptions>;

export interface SubsetFontResult {
  family: string;
  files: { name: string; data: Buffer }[];
  /** The code points asked for that the font lacks. */
  missing: number[];
  warnings: string[];
}

async function ownFace(path: string, face?: string | number): Promise<FaceDescription> {
  const reader = await openTextFont(path, face).reader();
  try {
    return describeFace(reader);
  } catch (error) {
    throw unreadableFont(path, error);
  }
}

export async function subsetFont(
  file: string,
  given: SubsetFontOptions = {},
  onProgress?: (url: string, done: number) => void,
): Promise<SubsetFontResult> {
  if (typeof file !== 'string')
    throw new ConfigError(`subsetFontFile takes the path of a font, not ${show(file)}.`);
  const options = parseOptions(fontOptions, given, 'subsetFontFile');
  const reporter = new Reporter(options.loggerOptions);
  const warn = (message: string): void => reporter.warn(message);
  unknownKeyWarnings(given, Object.keys(fontOptions), 'subsetFontFile').forEach(warn);
  const cwd = process.cwd();
  const path = resolve(file);

  const { text, unicodes, scan, crawl, face, browser, maxPages } = options;
  if (crawl === undefined && (browser ?? maxPages) !== undefined)
    warn('"browser" and "maxPages" do nothing without "crawl".');
  const codePoints = parseUnicodes(unicodes);
  const own = await ownFace(path, face);
  const family = options.family ?? own.family;
  const shown = scan ? await scanText(scan, cwd, warn) : new ShownText();
  if (text !== undefined) shown.certain.add(text);
  if (crawl !== undefined) {
    const { drawnText } = await import('../check/verify/drawn-text.ts');
    shown.certain.add(await drawnText(crawl, family, { browser, maxPages, onProgress, warn }));
  }
  const subsets = [text, unicodes, scan, crawl].some((option) => option !== undefined);
  const wanted = subsets ? { ...shown.result(), codePoints } : undefined;
  // Name the file after the face, so that the faces of one collection do not overwrite each other.
  const faceName = face === undefined ? undefined : own.fullNames.at(-1);
  const stem = faceName?.replace(/[^\p{L}\d-]+/gu, '-') ?? parse(path).name;
  const naming = {
    formats: options.formats,
    addHashInFontUrl: false,
    hashFileNames: false,
    stem,
    face,
  };
  const font = { ...(await makeTextFont(path, wanted, naming, new Cache(), warn)), family };

  const files = font.files.map(({ name, data }) => ({ name, data }));
  if (options.css) files.push({ name: `${stem}.css`, data: Buffer.from(textFontCss(font, '.')) });
  if (options.outDir !== undefined) {
    const outDir = resolve(options.outDir);
    const placed = files.map(({ name, data }) => ({
      output: 'webfonts' as const,
      path: join(outDir, name),
      data,
    }));
    if (placed.some((one) => one.path === path)) {
      throw new ConfigError(
        `The result would replace ${file} itself. Choose another folder or format.`,
      );
    }
    await writeDelivery({ outDir, roots: [outDir], files: placed, isAddition: true });
  }
  return { family: font.family, files, missing: font.missing, warnings: reporter.warnings };
}
