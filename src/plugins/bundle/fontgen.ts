import { dirname, parse, resolve } from 'node:path';
import * as v from 'valibot';
import { compile } from '../../core/compile.ts';
import { readDataFile } from '../../core/config/find-and-read.ts';
import { jobOfConfig } from '../../core/config/job-of-config.ts';
import type { Job } from '../../core/config/job.ts';
import { formats } from '../../core/config/font-options.ts';
import { globs } from '../../base/options/schemas.ts';
import { isRecord, parseOptions, unknownKeyWarnings } from '../../base/options/validate.ts';
import { handlebarsTemplate } from '../../core/write/templates.ts';
import type { EncodedFont } from '../../core/emit/plan.ts';
import { fontSources } from '../../core/emit/stylesheets/font-faces.ts';
import { plainCss } from '../../core/emit/stylesheets/plain-css.ts';
import { templateContext } from '../../core/emit/template-context.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { findFiles } from '../../base/disk/find-files.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { safeName } from '../../base/text/safe-name.ts';

/** fontgen-loader's names and defaults. */
const fontgenOptions = {
  files: globs,
  fontName: v.optional(v.string(), 'iconfont'),
  classPrefix: v.optional(v.string(), 'icon-'),
  baseClass: v.optional(v.string()),
  baseSelector: v.optional(v.string()),
  types: v.optional(
    v.pipe(
      v.union([v.string(), v.array(v.string())]),
      v.transform((given) => [given].flat().join().split(',')),
      formats,
    ),
    ['eot', 'woff', 'ttf', 'svg'],
  ),
  fixedWidth: v.optional(v.boolean(), false),
  rename: v.optional(v.function()),
  cssTemplate: v.optional(v.string()),
  templateOptions: v.optional(v.record(v.string(), v.unknown()), {}),
  cssFile: v.optional(v.union([v.string(), v.boolean()]), false),
  embed: v.optional(v.boolean(), false),
  fileName: v.optional(v.string(), '[hash]-[fontname][ext]'),
};

const FIRST_CODE_POINT = 0xf101;

export interface FontgenResult {
  /** `urlOf` gives the address of one of `files`. */
  css(urlOf: (name: string) => string, beforeUrl: string): string;
  files: { name: string; data: Buffer }[];
  /** Where to emit a copy of the CSS. */
  cssFile?: string;
}

function fileName(pattern: string, fontName: string, { format, data }: EncodedFont): string {
  return (pattern.includes('[ext]') ? pattern : `${pattern}[ext]`)
    .replace(/\.?\[ext\]/g, `.${format}`)
    .replace(/\[(?:chunk|content)?hash(?::(\d+))?\]/g, (_, length = '20') =>
      contentHash(data).slice(0, Number(length)),
    )
    .replaceAll('[fontname]', () => fontName.replace(/[\p{Cc}/\\:*?"<>|#]|^\./gu, '-'));
}

/** Builds a `*.font.json` or `*.font.js` file. `overrides` are the loader's own options. */
export async function buildFontgen(
  path: string,
  overrides: object,
  { watch, onWarning }: Required<Pick<Job, 'watch' | 'onWarning'>>,
): Promise<FontgenResult> {
  const data = await readDataFile(path);
  const cwd = dirname(path);
  const given = isRecord(data) ? { ...data, ...overrides } : data;
  const options = parseOptions(fontgenOptions, given, path);
  unknownKeyWarnings(given as object, Object.keys(fontgenOptions), path).forEach(onWarning);
  const { files, fontName, classPrefix, fixedWidth, types, embed, cssFile } = options;
  const baseClass = options.baseClass ?? options.baseSelector?.replace(/^\./, '') ?? 'icon';
  const baseSelector = options.baseSelector ?? `.${baseClass}`;

  const nameOf = (file: string): string =>
    safeName(String(options.rename?.(file) ?? parse(file).name));
  const svgFiles = (await findFiles(files, { cwd })).filter((match) => /\.svg$/i.test(match.path));
  // Past the private-use area, the build finds free ones.
  const pins = svgFiles
    .slice(0, 0xf900 - FIRST_CODE_POINT)
    .map((match, index) => [nameOf(match.path), FIRST_CODE_POINT + index]);
  for (const file of files) {
    if (!file.startsWith('!') && (await findFiles([file], { cwd })).length === 0)
      onWarning(`"files" of ${path} has "${file}", which matches no file.`);
  }
  const source = {
    provider: 'svg',
    files,
    fixedWidth,
    getIconId: ({ absoluteFilePath }: { absoluteFilePath: string }) => nameOf(absoluteFilePath),
  };
  const config = {
    fontName,
    fontFileName: `font-${contentHash(path)}`,
    formats: types,
    merge: true,
    sort: false,
    addHashInFontUrl: false,
    cssChoices: [],
    codepoints: Object.fromEntries(pins),
    sources: [source],
  };
  const { plan, cache } = await compile({
    ...jobOfConfig(config, cwd),
    watch,
    onWarning,
    hasOwnClasses: true,
  });
  cache.save();
  const fonts = plan.faces
    .at(0)
    ?.fonts[0].files.map((file) => ({ ...file, name: fileName(options.fileName, fontName, file) }));
  if (!fonts) throw new IconweldError(`${path} has no icon. Name SVG files in "files".`);

  const templatePath =
    options.cssTemplate === undefined ? undefined : resolve(cwd, options.cssTemplate);
  if (templatePath) watch(templatePath);
  const template = templatePath && (await handlebarsTemplate(templatePath, false));
  for (const { name, variants } of template ? plan.icons : []) {
    if (variants[0].tone)
      onWarning(
        `"${name}" has a second tone, which "codepoints" lacks. Draw it from "glyphs" in ${templatePath}.`,
      );
  }
  return {
    files: embed ? [] : fonts,
    cssFile: cssFile === true ? `${safeName(fontName)}.css` : cssFile || undefined,
    css(urlOf, beforeUrl) {
      // Browsers read neither of these two from a data URL.
      const usable = fonts.filter(({ format }) => format !== 'eot' && format !== 'svg');
      const src = embed
        ? fontSources({ files: usable.length > 0 ? usable : fonts }, '', true)
        : fontSources({ files: fonts }, '', false).replace(
            /url\("\/([^"?#]+)/g,
            (_, name: string) => `${beforeUrl}url("${urlOf(name)}`,
          );
      if (!template)
        return plainCss(
          { family: plan.settings.fontName, src, icons: plan.icons },
          baseSelector,
          classPrefix,
        );
      return template(
        {
          ...templateContext(plan, 'css'),
          baseClass,
          baseSelector,
          classPrefix,
          ...options.templateOptions,
          src,
        },
        'font.css',
      );
    },
  };
}
