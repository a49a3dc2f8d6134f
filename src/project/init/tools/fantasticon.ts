import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as v from 'valibot';
import { parseOptions } from '../../../base/options/validate.ts';
import { ConfigError } from '../../../base/errors/errors.ts';
import { FORMAT_NAMES } from '../../../font/formats.ts';
import { isDirectory } from '../../../base/disk/paths.ts';
import { classCodePoints } from '../../../providers/class-code-points.ts';
import { readIfExists } from '../../../base/disk/read-file.ts';
import { decodeText } from '../../../base/text/encodings.ts';
import { isRelativeUrl } from '../../../core/config/fonts-url.ts';
import { SCHEMA_PATH } from '../../edit/json-changes.ts';
import { fantasticonIcons, resizedIcons } from './fantasticon-icons.ts';
import { baselineNotes, listNote, pathFrom, svgSource, type Imported } from './imported.ts';

const numeric = v.pipe(v.union([v.number(), v.string()]), v.transform(Number));

const fantasticonOptions = {
  inputDir: v.string(),
  outputDir: v.optional(v.string(), 'iconweld'),
  name: v.optional(v.string(), 'icons'),
  prefix: v.optional(v.string(), 'icon'),
  tag: v.optional(v.string(), 'i'),
  selector: v.nullish(v.string()),
  fontTypes: v.optional(v.array(v.string()), ['eot', 'woff2', 'woff']),
  assetTypes: v.optional(v.array(v.string()), ['css', 'html', 'json', 'ts']),
  fontsUrl: v.nullish(v.string()),
  codepoints: v.optional(v.record(v.string(), numeric), {}),
  getIconId: v.optional(v.function()),
  pathOptions: v.optional(v.record(v.string(), v.string()), {}),
  normalize: v.nullish(v.unknown()),
  fontHeight: v.nullish(numeric, 300),
  descent: v.nullish(numeric, 0),
};

const OUTPUT_OF_ASSET: Record<string, string | undefined> = {
  css: 'css',
  scss: 'scss',
  sass: 'scss',
  html: 'web',
  json: 'json',
  ts: 'ts',
};

export async function fromFantasticon(data: object, path: string, cwd: string): Promise<Imported> {
  const options = parseOptions(fantasticonOptions, data, path);
  const { prefix, tag, name, pathOptions, fontTypes } = options;
  // fantasticon's paths start at the working directory, which is mostly the config's folder.
  const base = isDirectory(resolve(cwd, options.inputDir)) ? cwd : dirname(path);
  const inputDir = resolve(base, options.inputDir);
  const outputDir = resolve(base, options.outputDir);
  if (!isDirectory(inputDir))
    throw new ConfigError(
      `The option "inputDir" of ${path} names ${inputDir}, which is not a folder.`,
    );
  const written = (type: string): string =>
    resolve(base, pathOptions[type] ?? join(outputDir, `${name}.${type}`));

  const built = builtCodePoints(written('json'), written('css'), prefix);
  const known = new Map(Object.entries({ ...built, ...options.codepoints }));
  const icons = await fantasticonIcons(inputDir, known, options.getIconId);
  const { source, codepoints, notes } = svgSource(pathFrom(cwd, inputDir), icons);
  const kept = new Set(icons.flatMap(({ names }) => names));

  // The new stylesheet finds the fonts by itself. An absolute URL stands for their old folder.
  const fontsUrl =
    options.fontsUrl?.trim() && !isRelativeUrl(options.fontsUrl) ? options.fontsUrl : undefined;
  const fontsDir = pathFrom(cwd, join(dirname(written(fontTypes[0])), 'webfonts'));
  const newUrl = fontsUrl?.replace(/\/*$/, '/webfonts');
  const supported = new Set([...Object.keys(fantasticonOptions), 'round']);
  supported.delete('pathOptions');
  return {
    config: {
      $schema: SCHEMA_PATH,
      outDir: pathFrom(cwd, outputDir),
      merge: true,
      prefix,
      baseSelector: options.selector || `${tag}[class^="${prefix}-"], ${tag}[class*=" ${prefix}-"]`,
      fontName: name,
      fontFileName: name,
      fontsUrl: newUrl,
      paths: newUrl ? { webfonts: fontsDir } : undefined,
      formats: FORMAT_NAMES.filter((format) => fontTypes.includes(format)),
      cssChoices: [],
      writeOutFiles: [
        'webfonts',
        ...new Set(options.assetTypes.flatMap((type) => OUTPUT_OF_ASSET[type] ?? [])),
      ],
      codepoints,
      sources: [source],
    },
    notes: [
      ...listNote(
        'These options were not carried over',
        Object.keys(data).filter((key) => !supported.has(key)),
      ),
      ...(newUrl
        ? [`The fonts now go to ${fontsDir}, and the stylesheet loads them from ${newUrl}.`]
        : []),
      ...notes,
      ...listNote(
        'These names in "codepoints" have no file, and are left out',
        Object.keys(options.codepoints).filter((id) => !kept.has(id)),
      ),
      ...listNote(
        'These icons are larger than before, as each is now one em high ("padding" or "fixedWidth" under "perIcon" shrinks one)',
        resizedIcons(icons, Boolean(options.normalize)),
      ),
      ...baselineNotes(options.descent / options.fontHeight),
      ...(icons.some(({ names }) => !known.has(names[0]))
        ? [
            'Some code points were worked out from the order of the files. If your CSS has any, compare them with "codepoints".',
          ]
        : []),
    ],
  };
}

/** Reads the code points from fantasticon's last output, which is more reliable than computing them. */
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
