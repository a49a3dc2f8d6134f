import { readFileSync } from 'node:fs';
import { dirname, join, parse, posix, relative, resolve } from 'node:path';
import * as v from 'valibot';
import { readDataFile } from '../../core/config/find-and-read.ts';
import { isRecord, parseOptions } from '../../core/config/validate.ts';
import { ALL_ICONS } from '../../core/select/listed-icons.ts';
import { ConfigError } from '../../errors.ts';
import { FORMAT_NAMES } from '../../font/formats.ts';
import { findFiles, isDirectory, withSlashes } from '../../globs.ts';
import { classCodePoints } from '../../providers/class-code-points.ts';
import { nameFromPath, splitPin } from '../../providers/svg-files.ts';
import { readIfExists } from '../../read-file.ts';
import { safeName } from '../../safe-name.ts';
import { decodeText } from '../../text.ts';
import { SCHEMA_PATH, type ConfigData } from '../edit/json-changes.ts';

export interface Imported {
  config: ConfigData;
  notes: string[];
}

/** Another tool's config as ours, with its names, prefix and code points. */
export async function importConfig(path: string, cwd: string): Promise<Imported> {
  const data = await readDataFile(path);
  const shown = (absolute: string): string => withSlashes(relative(cwd, absolute)) || '.';
  if (isRecord(data) && 'glyphs' in data) return fromFabric(data, path, shown);
  if (isRecord(data) && 'inputDir' in data) return fromFantasticon(data, path, cwd, shown);
  throw new ConfigError(
    `${path} is neither a fantasticon config (with "inputDir") nor a Fabric icon subset (with "glyphs").`,
  );
}

const fantasticonOptions = {
  inputDir: v.string(),
  outputDir: v.optional(v.string(), 'iconweld'),
  name: v.optional(v.string(), 'icons'),
  prefix: v.optional(v.string(), 'icon'),
  tag: v.optional(v.string(), 'i'),
  selector: v.nullish(v.string()),
  fontTypes: v.optional(v.array(v.string()), ['eot', 'woff2', 'woff']),
  assetTypes: v.optional(v.array(v.string()), ['css', 'html', 'json', 'ts']),
  fontsUrl: v.optional(v.string()),
  codepoints: v.optional(
    v.record(v.string(), v.pipe(v.union([v.number(), v.string()]), v.transform(Number))),
    {},
  ),
  getIconId: v.optional(v.function()),
  pathOptions: v.optional(v.record(v.string(), v.string()), {}),
};

const OUTPUT_OF_ASSET: Record<string, string | undefined> = {
  css: 'css',
  scss: 'scss',
  sass: 'scss',
  html: 'web',
  json: 'json',
  ts: 'ts',
};
const FANTASTICON_FIRST = 0xf101;

async function fromFantasticon(
  data: object,
  path: string,
  cwd: string,
  shown: (path: string) => string,
): Promise<Imported> {
  const options = parseOptions(fantasticonOptions, data, path);
  const { prefix, tag, name } = options;
  // fantasticon's paths start at the working directory, which is mostly the config's folder.
  const base = isDirectory(resolve(cwd, options.inputDir)) ? cwd : dirname(path);
  const [inputDir, outputDir] = [resolve(base, options.inputDir), resolve(base, options.outputDir)];
  // It numbers files in the order of its glob, which is backwards, each folder before those in it.
  const files = (await findFiles(['**/*.svg'], { cwd: inputDir }))
    .map((match) => withSlashes(relative(inputDir, match.path)))
    .toSorted((a, b) => Number(a.includes('/')) - Number(b.includes('/')) || (a < b ? 1 : -1));
  const icons = files.map((relativeFilePath, index) => {
    const { dir: relativeDirPath, name: basename } = posix.parse(relativeFilePath);
    const file = {
      basename,
      relativeDirPath,
      relativeFilePath,
      absoluteFilePath: join(inputDir, relativeFilePath),
      index,
    };
    const id = String(
      options.getIconId?.(file) ?? relativeFilePath.slice(0, -'.svg'.length).replace(/['"`]/g, ''),
    );
    return {
      id,
      theirs: safeName(id),
      ours: nameFromPath(posix.join(relativeDirPath, splitPin(basename).stem)),
    };
  });

  const built = builtCodePoints(
    resolve(base, options.pathOptions.json ?? join(outputDir, `${name}.json`)),
    join(outputDir, `${name}.css`),
    prefix,
  );
  const known = new Map(
    Object.entries({ ...built, ...options.codepoints }).map(([id, codePoint]) => [
      safeName(id),
      codePoint,
    ]),
  );
  const taken = new Set(known.values());
  let next = FANTASTICON_FIRST;
  const codepoints = Object.fromEntries(
    icons.map(({ theirs }) => {
      while (taken.has(next)) next++;
      return [theirs, known.get(theirs) ?? next++];
    }),
  );
  const renames = icons
    .filter(({ ours, theirs }) => ours !== theirs)
    .map(({ ours, theirs }) => [ours, theirs]);
  const carried = [...Object.keys(fantasticonOptions), 'fontHeight', 'normalize', 'round'].filter(
    (key) => key !== 'pathOptions',
  );
  const dropped = Object.keys(data).filter((key) => !carried.includes(key));
  return {
    config: {
      $schema: SCHEMA_PATH,
      outDir: shown(outputDir),
      merge: true,
      prefix,
      baseSelector: options.selector ?? `${tag}[class^="${prefix}-"], ${tag}[class*=" ${prefix}-"]`,
      fontName: name,
      fontFileName: name,
      fontsUrl: options.fontsUrl,
      formats: FORMAT_NAMES.filter((format) => options.fontTypes.includes(format)),
      cssChoices: [],
      writeOutFiles: [
        'webfonts',
        ...new Set(options.assetTypes.flatMap((type) => OUTPUT_OF_ASSET[type] ?? [])),
      ],
      codepoints,
      sources: [
        {
          provider: 'svg',
          dir: shown(inputDir),
          icons: [ALL_ICONS],
          rename: renames.length > 0 ? Object.fromEntries(renames) : undefined,
        },
      ],
    },
    notes: [
      ...(dropped.length > 0
        ? [`These options were not carried over: ${dropped.join(', ')}.`]
        : []),
      ...(icons.some(({ theirs }) => !known.has(theirs))
        ? [
            'Some code points were worked out from the order of the files. If your CSS has any, compare them with "codepoints".',
          ]
        : []),
    ],
  };
}

/** What fantasticon last wrote is surer than working it out again. */
function builtCodePoints(json: string, css: string, prefix: string): Record<string, number> {
  try {
    return v.parse(v.record(v.string(), v.number()), JSON.parse(decodeText(readFileSync(json))));
  } catch {
    const sheet = readIfExists(css);
    return sheet && /^[\w-]+$/.test(prefix)
      ? Object.fromEntries(classCodePoints(decodeText(sheet), prefix))
      : {};
  }
}

const fabricOptions = {
  fontName: v.optional(v.string(), 'fabric-icons'),
  fontFamilyName: v.optional(v.string(), 'FabricMDL2Icons'),
  hashFontFileName: v.optional(v.boolean()),
  glyphs: v.array(
    v.object({
      name: v.string(),
      unicode: v.pipe(v.string(), v.regex(/^[\da-f]{2,6}$/i, 'expected hexadecimal digits')),
    }),
  ),
};

/** The subset's download has config/<name>.json beside fonts/<name>-<hash>.woff. */
async function fromFabric(
  data: object,
  path: string,
  shown: (path: string) => string,
): Promise<Imported> {
  const { fontName, fontFamilyName, hashFontFileName, glyphs } = parseOptions(
    fabricOptions,
    data,
    path,
  );
  const nearby = await findFiles(
    ['../fonts', 'fonts', '.'].map((dir) => `${dir}/*.{woff,woff2,ttf,otf}`),
    { cwd: dirname(path) },
  );
  const font = nearby.find((match) => parse(match.path).name.startsWith(fontName)) ?? nearby.at(0);
  const file = shown(font?.path ?? resolve(dirname(path), `../fonts/${fontName}.woff`));
  const names = Object.fromEntries(
    glyphs.map(({ name, unicode }) => [name, Number.parseInt(unicode, 16)]),
  );
  return {
    config: {
      $schema: SCHEMA_PATH,
      outDir: 'iconweld',
      merge: true,
      // Fabric's classes are `ms-Icon ms-Icon--Add`.
      prefix: 'ms-Icon-',
      baseSelector: '.ms-Icon',
      fontName: fontFamilyName,
      fontFileName: fontName,
      hashFileNames: hashFontFileName,
      cssChoices: [],
      sources: [{ provider: 'font', file, names, icons: Object.keys(names) }],
    },
    notes: font
      ? []
      : [`The subset's font was not found. Put it at ${file}, or change "file" in the config.`],
  };
}
