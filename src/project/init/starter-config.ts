import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDirectory } from '../../base/disk/paths.ts';
import { PACKAGES } from '../../providers/registry.ts';
import { SCHEMA_PATH, type ConfigData, type SourceEntry } from '../edit/json-changes.ts';
import { installedSources } from '../sources/available-sources.ts';
import { surveyApp, type AppSurvey } from './app-survey.ts';
import type { PackageId } from './cdn-links.ts';
import { linkedFonts, type LinkedFonts } from './linked-fonts.ts';

const SVG_FOLDERS = ['icons', 'assets/icons', 'src/icons', 'src/assets/icons'];

/** Only what a page needs, since the output folder is usually public. */
const SITE_OUTPUTS = {
  writeOutFiles: ['css', 'webfonts', 'licenses'],
  formats: ['woff2'],
  generateCssMap: false,
};

export interface Starter {
  config: ConfigData;
  /** The packages whose markup the app has, but that are not installed. */
  missing: string[];
}

export interface SiteStarter extends Starter {
  linked: LinkedFonts;
}

export function defaultOutDir(cwd: string): string {
  const served = ['public', 'static'].find((name) => isDirectory(join(cwd, name)));
  return served ? `${served}/iconweld` : 'iconweld';
}

/**
 * The config for a plugin. A plugin replaces imports of packages, so linked stylesheets are
 * ignored.
 */
export async function starterConfig(cwd: string, outDir: string): Promise<Starter> {
  return configFor(cwd, outDir, await surveyApp(cwd, outDir));
}

/** The config for `init`. Its sources replace exactly the stylesheets that the app links. */
export async function siteStarter(cwd: string, outDir: string): Promise<SiteStarter> {
  const app = await surveyApp(cwd, outDir);
  const linked = await linkedFonts(cwd, app);
  const { config, missing } = configFor(cwd, outDir, app, linked);
  const { sources, ...rest } = config;
  return {
    config: { ...rest, ...SITE_OUTPUTS, sources },
    missing,
    linked,
  };
}

function configFor(cwd: string, outDir: string, app: AppSurvey, linked?: LinkedFonts): Starter {
  const installed = installedSources(cwd);
  const has = (id: string): boolean => installed.some(({ provider }) => provider === id);
  // Markup that no linked stylesheet accounts for uses the installed package.
  const used = new Set([...app.markup].filter((id) => !linked?.covered.has(id)));
  const isLoaded = (id: PackageId): boolean =>
    app.loads.some(({ url }) => url.includes(`${PACKAGES[id]}/`));
  if (!(isLoaded('fa') && isLoaded('fa4') && has('fa') && has('fa4')))
    used.delete(has('fa4') && (!has('fa') || isLoaded('fa4')) ? 'fa' : 'fa4');
  const vendorClasses = [...used].some(has) || Boolean(linked?.sources.length);
  const isWanted = ({ provider }: SourceEntry): boolean =>
    !vendorClasses || used.has(provider) || (app.usesOwnPrefix && provider === 'iconify');
  const hasSvgFiles = (dir: string): boolean =>
    isDirectory(join(cwd, dir)) &&
    dir !== outDir &&
    readdirSync(join(cwd, dir)).some((file) => /\.svg$/i.test(file));
  const svgDirs = SVG_FOLDERS.filter(hasSvgFiles).map((dir) => ({ provider: 'svg', dir }));
  const config: ConfigData = {
    $schema: SCHEMA_PATH,
    outDir,
    ...(vendorClasses ? { vendorClasses, fallback: true } : { merge: true }),
    scan: [...app.scan, ...(vendorClasses ? (linked?.packageFiles ?? []) : [])],
    sources: [...svgDirs, ...(linked?.sources ?? []), ...installed.filter(isWanted)],
  };
  return {
    config,
    missing: [...used].filter((id) => !has(id)).map((id) => PACKAGES[id as PackageId]),
  };
}
