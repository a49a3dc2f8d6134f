import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { eachScannedFile } from '../../core/select/scanned-files.ts';
import { isDirectory } from '../../globs.ts';
import { PACKAGES } from '../../providers/registry.ts';
import { readIfExists } from '../../read-file.ts';
import { vendorMarkupIn } from '../../scan/vendor-markup.ts';
import { SCHEMA_PATH, type ConfigData, type SourceEntry } from '../edit/json-changes.ts';
import { installedSources } from '../sources/offers.ts';

const EXTENSIONS =
  'html htm js mjs cjs jsx ts tsx vue svelte astro css scss sass less md mdx php erb ejs hbs handlebars mustache njk twig liquid jinja jinja2 j2 pug haml slim cshtml razor jsp heex tpl tmpl gohtml py rb json yml yaml'.split(
    ' ',
  );
const BUILD_FOLDERS = ['dist', 'build', 'out', 'coverage', '_site', 'target', 'storybook-static'];
const SVG_FOLDERS = ['icons', 'assets/icons', 'src/icons', 'src/assets/icons'];
/** Libraries whose own components name icons. */
const COMPONENT_ICONS = [
  'node_modules/vuetify/lib/iconsets/mdi.js',
  'node_modules/vuetify/lib/iconsets/mdi.mjs',
];

export interface Starter {
  config: ConfigData;
  /** The packages whose markup the app has, but that are not installed. */
  missing: string[];
}

export function defaultOutDir(cwd: string): string {
  const served = ['public', 'static'].find((name) => isDirectory(join(cwd, name)));
  return served ? `${served}/iconweld` : 'iconweld';
}

/** A config for the app as it is: its packages, its kinds of source file, and its markup. */
export async function starterConfig(cwd: string, outDir: string): Promise<Starter> {
  const ignored = String(readIfExists(join(cwd, '.gitignore')) ?? '')
    .split(/\s+/)
    .map((line) => line.replace(/^\/|\/$/g, ''));
  // With no src folder, a committed dist may be all that there is.
  const isOutput = (name: string): boolean =>
    isDirectory(join(cwd, name)) && (isDirectory(join(cwd, 'src')) || ignored.includes(name));
  const leftOut = BUILD_FOLDERS.filter(isOutput).map((name) => `!${name}`);

  const extensions = new Set(['html', 'js', 'css']);
  const used = new Set<string>();
  let usesOwnPrefix = false;
  const context = { cwd, outDir: join(cwd, outDir), warn() {}, watch() {} };
  await eachScannedFile([`**/*.{${EXTENSIONS.join(',')}}`, ...leftOut], context, (file, text) => {
    if (/(^|\/)(README[^/]*|package\.json)$/i.test(file)) return;
    const vendors = vendorMarkupIn(text);
    const isData = /\.(json|ya?ml|py|rb|md)$/i.test(file);
    for (const [id] of vendors) used.add(id);
    usesOwnPrefix ||= /\bsi +si-/.test(text);
    if (!isData || vendors.length > 0 || /["' ](fa|si|bi)-[a-z]/.test(text))
      extensions.add(file.slice(file.lastIndexOf('.') + 1).toLowerCase());
  });

  const installed = installedSources(cwd);
  const has = (id: string): boolean => installed.some(({ provider }) => provider === id);
  // Both have the same classes, so only one can stand in for them.
  used.delete(has('fa') || !has('fa4') ? 'fa4' : 'fa');
  const vendorClasses = [...used].some(has);
  const isWanted = ({ provider }: SourceEntry): boolean =>
    !vendorClasses || used.has(provider) || (usesOwnPrefix && provider === 'iconify');
  const hasSvgFiles = (dir: string): boolean =>
    isDirectory(join(cwd, dir)) &&
    dir !== outDir &&
    readdirSync(join(cwd, dir)).some((file) => /\.svg$/i.test(file));
  const svgDirs = SVG_FOLDERS.filter(hasSvgFiles).map((dir) => ({ provider: 'svg', dir }));
  const config: ConfigData = {
    $schema: SCHEMA_PATH,
    outDir,
    ...(vendorClasses ? { vendorClasses } : { merge: true }),
    scan: [
      `**/*.{${[...extensions].toSorted().join(',')}}`,
      ...leftOut,
      ...COMPONENT_ICONS.filter((file) => used.has('mdi') && existsSync(join(cwd, file))),
    ],
    sources: [...svgDirs, ...installed.filter(isWanted)],
  };
  return {
    config,
    missing: [...used].filter((id) => !has(id)).map((id) => PACKAGES[id as keyof typeof PACKAGES]),
  };
}
