// In: a plugin's options. Out: one stylesheet and its fonts, as real files that a bundler can take.
import { join, parse } from 'node:path';
import { DEFAULT_OUTPUTS } from '../../core/emit/choices.ts';
import { lockUpdate } from '../../core/build.ts';
import { Cache } from '../../base/cache/cache.ts';
import { compile, type Compilation } from '../../core/compile.ts';
import { reporterOf } from '../../core/config/job.ts';
import type { FontNaming } from '../../core/plan/encode-font.ts';
import { placeOutputs } from '../../core/write/place-outputs.ts';
import { writeDelivery } from '../../core/write/write.ts';
import { isEmpty, type EncodedFont } from '../../core/emit/plan.ts';
import { wholeStylesheet } from '../../core/emit/stylesheets/css.ts';
import { sheetsOf } from '../../core/emit/stylesheets/sheets.ts';
import { textFontCss, type TextFont } from '../../core/emit/stylesheets/text-font-css.ts';
import { fontsOf } from '../../core/emit/webfonts.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { findFiles, splitGlob } from '../../base/disk/find-files.ts';
import { numbered } from '../../base/text/safe-name.ts';
import { makeTextFont } from '../../text-font/make-text-font.ts';
import type { BundleJob } from './options.ts';

/** What a bundler is given: one stylesheet, whose URLs name fonts beside it as `./name`. */
export interface Bundle {
  css: string;
  /** Each font's files, the most compact first. */
  fonts: EncodedFont[][];
  /** The fallback fonts and their slices, which must not be preloaded. */
  fallbacks?: EncodedFont[];
}

export const STYLESHEET = 'iconweld.css';

/** Without it the app's package.json applies, whose `"sideEffects": false` would make bundlers drop the stylesheet. */
const PACKAGE_JSON = { name: 'package.json', data: Buffer.from('{ "sideEffects": true }\n') };

export function filesOf({ css, fonts, fallbacks = [] }: Bundle): { name: string; data: Buffer }[] {
  return [...fonts.flat(), ...fallbacks, { name: STYLESHEET, data: Buffer.from(css) }];
}

async function textFonts(
  { fonts, root, job }: BundleJob,
  naming: FontNaming,
  taken: Set<string>,
): Promise<TextFont[]> {
  if (fonts.length === 0) return [];
  const cache = new Cache(
    job.options.cache ? { cwd: job.cwd, name: `text fonts ${root}` } : undefined,
  );
  const reporter = reporterOf(job);
  const made: TextFont[] = [];
  for (const { files, local, text, family, display } of fonts) {
    for (const glob of files) job.watch?.(splitGlob(glob.replace(/^!/, ''), root).base);
    const found = (await findFiles(files, { cwd: root })).filter(({ path }) =>
      /\.(woff2?|[ot]tf)$/i.test(path),
    );
    if (found.length === 0)
      throw new ConfigError(
        `"fonts" matches no font file: ${files.join(', ')} in ${root}. Check the path.`,
      );
    // Declare a font once, even if it comes in several formats.
    const paths = new Map(found.map(({ path }) => [path.replace(/\.\w+$/, ''), path]));
    for (const path of paths.values()) {
      const characters = text === undefined ? undefined : { text, codePoints: [] };
      const stem = numbered(parse(path).name.replace(/[^\w.-]+/g, '-'), (name) => taken.has(name));
      taken.add(stem);
      const font = await makeTextFont(path, characters, { ...naming, stem }, cache, (message) =>
        reporter.warn(message),
      );
      // `local()` names one face, so the family's name would give every weight the regular one.
      const isNamed =
        paths.size === 1 || (font.weight === '400' && font.style === 'normal' && !font.stretch);
      const names = local === undefined ? [] : isNamed ? [local].flat() : font.fullNames;
      made.push({ ...font, family: family ?? font.family, local: names, display });
    }
  }
  cache.save();
  return made;
}

/** Writes the lock file, and the outputs that the bundle does not replace. Returns false if another build changed the lock first. */
async function writeOtherOutputs(compilation: Compilation, hasOutDir: boolean): Promise<boolean> {
  const { options, destinations } = compilation;
  const wanted = options.writeOutFiles.filter(
    (output) => !DEFAULT_OUTPUTS.includes(output) || destinations.has(output),
  );
  const delivery = placeOutputs({ ...compilation, packages: [] }, wanted);
  const unplaced = hasOutDir ? undefined : delivery.files.find(({ isMoved }) => !isMoved);
  if (unplaced)
    throw new ConfigError(
      `The output "${unplaced.output}" has no place to go. Set "outDir", or give it an entry in "paths".`,
    );
  return writeDelivery({ ...delivery, isAddition: true }, lockUpdate(compilation));
}

/** Builds into `dir`, as real files, which every bundler's CSS and asset handling can take. */
export async function buildBundle(
  request: BundleJob,
  dir: string,
  hashFileNames: boolean,
): Promise<Bundle> {
  const naming = { formats: request.job.options.formats, addHashInFontUrl: false, hashFileNames };
  // The bundler places the fonts. Only a stylesheet written beside the bundle follows `fontsUrl`.
  const { paths, writeOutFiles } = request.job.options;
  const writesOtherStylesheet =
    Object.keys(paths).length > 0 ||
    writeOutFiles.some((output) => !DEFAULT_OUTPUTS.includes(output));
  const fontsUrl = writesOtherStylesheet ? request.job.options.fontsUrl : undefined;
  // Only a dev server asks for hashed names, and it gains nothing by slices.
  const slices = request.job.options.slices && !hashFileNames;
  const job = {
    ...request.job,
    options: { ...request.job.options, ...naming, formats: [...naming.formats], fontsUrl, slices },
    outDir: request.job.outDir ?? dir,
  };
  const bundle: Bundle = { css: '', fonts: [] };
  if (job.sources.length > 0 || (request.fonts.length === 0 && !request.mayBeEmpty)) {
    const compilation = await compile(job);
    if (!(await writeOtherOutputs(compilation, request.job.outDir !== undefined)))
      return buildBundle(request, dir, hashFileNames);
    const { plan, cache } = compilation;
    cache.save();
    // Minifiers keep a comment that starts with `!`, and the licences ask for the credit.
    if (!isEmpty(plan))
      bundle.css = `${sheetsOf(plan)[0].banner?.replace('/*', '/*!')}\n${wholeStylesheet(plan, { fontsUrl: '.' })}\n`;
    const fonts = fontsOf(plan);
    if (!plan.settings.inline)
      bundle.fonts = fonts.flatMap(({ files, isWhole }) => (isWhole ? [] : [files]));
    bundle.fallbacks = fonts.flatMap(({ files, isWhole }) => (isWhole ? files : []));
  }
  const stems = new Set(bundle.fonts.map(([{ name }]) => parse(name).name));
  for (const font of await textFonts(request, naming, stems)) {
    bundle.css += textFontCss(font, '.');
    bundle.fonts.push(font.files);
  }
  await writeDelivery({
    outDir: dir,
    roots: [dir],
    files: [...filesOf(bundle), PACKAGE_JSON].map(({ name, data }) => ({
      output: 'webfonts',
      path: join(dir, name),
      data,
    })),
    ownsFolder: true,
  });
  return bundle;
}
