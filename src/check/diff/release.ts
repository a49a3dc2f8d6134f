// Reads an output folder of this or an earlier version into a model of what its consumers can rely
// on.
import { readFileSync } from 'node:fs';
import { extname, join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as v from 'valibot';
import { findFiles } from '../../base/disk/find-files.ts';
import { isDirectory, withSlashes } from '../../base/disk/paths.ts';
import { ConfigError, messageOf } from '../../base/errors/errors.ts';
import { FORMATS } from '../../font/formats.ts';
import { isSliceName } from '../../site/fonts/subset-name.ts';
import { decodeText } from '../../base/text/encodings.ts';
import { compareText } from '../../base/text/strings.ts';
import { once } from '../../base/timing/compute-once.ts';
import type { IconPicture } from './pictures.ts';
import { readSheet, type ReleasedSheet } from './sheet.ts';

export interface ReleasedStyle {
  codePoint: number;
  /** Other code points that draw the same glyph. */
  extraCodePoints: number[];
  toneCodePoint?: number;
  /**
   * The picture from the font. Undefined for a vendor's classes, or if the font files are missing.
   */
  drawn(): IconPicture | undefined;
  /** The source's own picture, from the metadata. */
  svg: string;
}

export interface ReleasedIcon {
  name: string;
  deprecatedNames: string[];
  otherSpelling?: string;
  mirrorInRtl: boolean;
  /** The icon's package without the version, and its name in that package. */
  origin: string;
  /** The default comes first. */
  styles: Map<string, ReleasedStyle>;
}

export interface Release {
  icons: Map<string, ReleasedIcon>;
  sheet?: ReleasedSheet;
  /** The files that a consumer may refer to, with each hash replaced by a placeholder. */
  files: Set<string>;
  licenses: Map<string, { attribution: string; text: string }>;
  /** By font format, and `css` for the gzipped stylesheet. */
  bytes: Map<string, number>;
  warnings: string[];
}

const CodePoint = v.pipe(
  v.string(),
  v.regex(/^(10|[\da-f])?[\da-f]{1,4}$/i),
  v.transform((digits) => Number.parseInt(digits, 16)),
);
const Entry = v.object({
  unicodes: v.pipe(v.record(v.string(), CodePoint), v.minEntries(1)),
  styles: v.array(v.string()),
  extraUnicodes: v.optional(v.record(v.string(), v.array(CodePoint)), {}),
  secondTones: v.optional(
    v.record(v.string(), v.object({ unicode: CodePoint, opacity: v.number() })),
  ),
  originalName: v.string(),
  deprecatedNames: v.optional(v.array(v.string()), []),
  otherSpelling: v.optional(v.string()),
  mirrorInRtl: v.optional(v.boolean(), false),
  svgDataObjects: v.array(v.object({ style: v.string(), svgData: v.string() })),
  metaFromPackage: v.object({ packageInfo: v.string() }),
});
type Entry = v.InferOutput<typeof Entry>;

const LICENSE = /(^|-)LICENSE$/;
const HASH = /\.[\da-f]{10}(?=\.\w+$)/;

export async function readRelease(dir: string): Promise<Release> {
  if (!isDirectory(dir))
    throw new ConfigError(`${dir} is no folder. Name the output folder of a build.`);
  const all = (await findFiles(['**/*'], { cwd: dir }))
    .map(({ path }) => withSlashes(relative(dir, path)))
    .filter((file) => !file.endsWith('.map') && !isSliceName(file))
    .toSorted((a, b) => a.split('/').length - b.split('/').length || compareText(a, b));
  // Skip packages/, where `outputPackages` repeats each source.
  const files = all.filter((file) => !file.startsWith('packages/'));
  const named = (name: string): string | undefined =>
    files.find((file) => `/${file}`.endsWith(`/${name}`));
  const textOf = (file: string): string =>
    decodeText(readFileSync(join(dir, file))).replaceAll('\r\n', '\n');

  const metadata = named('metadata.json');
  if (!metadata)
    throw new ConfigError(
      `${dir} has no metadata.json, which lists its icons. Name the output folder of a build that has "metadata" in "writeOutFiles", as it has by default.`,
    );
  const entries = readEntries(textOf(metadata), join(dir, metadata));
  const css = named('all.min.css') ?? named('all.css');
  const sheet = css ? await readSheet(textOf(css), join(dir, css), dir, files) : undefined;

  const bytes = new Map<string, number>();
  for (const file of files) {
    const format = extname(file).slice(1);
    if (format !== 'svg' && (format === 'otf' || Object.hasOwn(FORMATS, format)))
      bytes.set(format, (bytes.get(format) ?? 0) + readFileSync(join(dir, file)).length);
  }
  if (css) bytes.set('css', gzipSync(textOf(css)).length);

  return {
    icons: new Map(entries.map(([name, entry]) => [name, iconOf(name, entry, sheet)])),
    sheet,
    files: new Set(
      all.filter((file) => !LICENSE.test(file)).map((file) => file.replace(HASH, '.HASH')),
    ),
    licenses: new Map(
      files
        .filter((file) => LICENSE.test(file))
        .map((file) => {
          // The second line has the package's version, which is no change of licence.
          const [attribution, , ...lines] = textOf(file).split('\n');
          return [file, { attribution, text: lines.join('\n').trim() }];
        }),
    ),
    bytes,
    warnings: sheet?.warnings ?? [
      `${dir} has no all.css, so classes are not compared, and pictures come from metadata.json.`,
    ],
  };
}

function readEntries(json: string, path: string): [string, Entry][] {
  try {
    const all: unknown = JSON.parse(json);
    if (!all || typeof all !== 'object' || Array.isArray(all)) throw new Error('it is no object');
    // One by one, since valibot's records skip an icon that is named "constructor".
    return Object.entries(all).map(([name, entry]) => {
      const { success, output, issues } = v.safeParse(Entry, entry);
      if (success) return [name, output];
      throw new Error(`"${name}" has no valid ${v.getDotPath(issues[0]) ?? 'entry'}`);
    });
  } catch (cause) {
    throw new ConfigError(`Cannot read ${path}: ${messageOf(cause)}. Build that folder again.`, {
      cause,
    });
  }
}

function iconOf(name: string, entry: Entry, sheet?: ReleasedSheet): ReleasedIcon {
  const { unicodes, secondTones, svgDataObjects, originalName, deprecatedNames } = entry;
  // Restore the order of styles, since an object puts a numeric key such as "400" first.
  const styles = Object.entries(unicodes)
    .toSorted(([a], [b]) => entry.styles.indexOf(a) - entry.styles.indexOf(b))
    .map(([style, codePoint], index): [string, ReleasedStyle] => {
      const tone = secondTones?.[style];
      return [
        style,
        {
          codePoint,
          extraCodePoints: Object.hasOwn(entry.extraUnicodes, style)
            ? entry.extraUnicodes[style]
            : [],
          toneCodePoint: tone?.unicode,
          drawn: once(() => sheet?.draw(name, index === 0 ? undefined : style, codePoint, tone)),
          svg: svgDataObjects.find((one) => one.style === style)?.svgData ?? '',
        },
      ];
    });
  const source = entry.metaFromPackage.packageInfo.replace(/(?<=.)@[^@]*$/, '');
  return {
    name,
    deprecatedNames,
    otherSpelling: entry.otherSpelling,
    mirrorInRtl: entry.mirrorInRtl,
    origin: `${source} ${originalName}`,
    styles: new Map(styles),
  };
}
