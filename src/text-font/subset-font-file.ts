// In: any font file, and characters or pages. Out: that font cut to them, in the formats asked for.
import { join, parse, resolve } from 'node:path';
import * as v from 'valibot';
import { textFontCss } from '../emit/stylesheets/text-font-css.ts';
import { ConfigError } from '../errors.ts';
import { changesCase, shownText } from '../scan/page-text.ts';
import { Cache } from '../core/cache/cache.ts';
import { buildOptions, formats, globs, type Input } from '../core/config/options.ts';
import { Reporter } from '../core/config/reporter.ts';
import { eachScannedFile } from '../core/select/scanned-files.ts';
import { makeTextFont, parseUnicodes } from './make-text-font.ts';
import { parseOptions, show, unknownKeyWarnings } from '../core/config/validate.ts';
import { writeDelivery } from '../core/write/write.ts';

const fontOptions = {
  /** Characters to keep. */
  text: v.optional(v.string()),
  /** Code points to keep, as in `U+F015,U+20-7E`, or as numbers. */
  unicodes: v.optional(v.union([v.string(), v.array(v.union([v.string(), v.number()]))])),
  /** Globs of built pages whose characters to keep. */
  scan: v.optional(globs),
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

export async function subsetFont(
  file: string,
  given: SubsetFontOptions = {},
): Promise<SubsetFontResult> {
  if (typeof file !== 'string')
    throw new ConfigError(`subsetFontFile takes the path of a font, not ${show(file)}.`);
  const options = parseOptions(fontOptions, given, 'subsetFontFile');
  const reporter = new Reporter(options.loggerOptions);
  const warn = (message: string): void => reporter.warn(message);
  unknownKeyWarnings(given, Object.keys(fontOptions), 'subsetFontFile').forEach(warn);
  const [cwd, path] = [process.cwd(), resolve(file)];

  const { text, unicodes, scan } = options;
  const characters = new Set(text);
  let bothCases = false;
  if (scan) {
    await eachScannedFile(scan, { cwd, warn, watch() {} }, (page, content) => {
      for (const character of shownText(page, content)) characters.add(character);
      bothCases ||= changesCase(content);
    });
  }
  const scanned = [...characters].join('');
  const subsets = [text, unicodes, scan].some((option) => option !== undefined);
  const wanted = {
    text: scanned,
    codePoints: parseUnicodes(unicodes),
    extra: bothCases ? scanned.toUpperCase() + scanned.toLowerCase() : '',
  };
  const naming = { formats: options.formats, addHashInFontUrl: false, hashFileNames: false };
  const font = await makeTextFont(path, subsets ? wanted : undefined, naming, new Cache(), warn);

  const files = font.files.map(({ name, data }) => ({ name, data }));
  if (options.css)
    files.push({ name: `${parse(path).name}.css`, data: Buffer.from(textFontCss(font, '.')) });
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
