// Finds the icon stylesheets that an app loads, and makes the config's sources that replace them.
import { dirname, join, posix, relative, resolve } from 'node:path';
import { placeLabel } from '../../core/select/scanned-icons.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { isInside, realPath, withSlashes } from '../../base/disk/paths.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { findStylesheet } from '../../providers/css.ts';
import { findPackageDir, InstalledPackage } from '../../providers/installed-package.ts';
import { PACKAGES } from '../../providers/registry.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import type { Load } from '../../core/scan/loads.ts';
import { fileOnDisk, percentDecoded } from '../../site/addresses.ts';
import { decodeText } from '../../base/text/encodings.ts';
import type { SourceEntry } from '../edit/json-changes.ts';
import type { AppSurvey } from './app-survey.ts';
import { cdnFileOf, type CdnFile } from './cdn-links.ts';
import { PrefixConflicts } from './prefix-conflicts.ts';
import { kindOf } from './stylesheet-kind.ts';
import { soundsLikeIconFont } from '../../site/fonts/icon-font-name.ts';

export interface LinkedFonts {
  /** In the order of their links. */
  sources: SourceEntry[];
  /** The links and imports that the built stylesheet replaces. */
  replaced: Load[];
  /** The providers that already have a source or a note here, and need no default source. */
  covered: Set<string>;
  /** Packages that a CDN link stands for and that are not installed, with their versions. */
  missing: string[];
  /** Scripts and stylesheets of other packages, which may show icons of their own. */
  packageFiles: string[];
  notes: string[];
}

const isRemote = (url: string): boolean => /^(https?:)?\/\//i.test(url);
const textOf = (file: string): string => decodeText(readIfExists(file) ?? Buffer.alloc(0));
const providerOf = (name: string): string | undefined =>
  Object.entries(PACKAGES).find(([, one]) => one === name)?.[0];

const FETCH_ADVICE =
  'npx iconweld shrink DIR --fetch serves a subset of that very font from a built site';

/**
 * Finds the file behind a URL. A template may put anything before the path, so a file with the same
 * ending counts too.
 */
function fileOf({ url, file, kind }: Load, cwd: string, stylesheets: string[]): string | undefined {
  const path = url.replace(/[?#].*/, '').replace(/^.*[}>)]|^~/, '');
  const from = join(cwd, file);
  const fromRoot = `/${path.replace(/^[./]+/, '')}`;
  const exact = fileOnDisk(path, from, cwd);
  if (kind === 'script') return exact ?? fileOnDisk(fromRoot, from, cwd);
  const similar = stylesheets.find((one) => `/${one}`.endsWith(percentDecoded(fromRoot)));
  // A server may mount a package at any path. Only an icon word in the path tells it from the app's
  // own `all.css`.
  const mounted = kind === 'link' && soundsLikeIconFont(path) ? Object.values(PACKAGES) : [];
  return (
    exact ??
    findStylesheet(path.replace(/^.*node_modules\//, ''), cwd) ??
    fileOnDisk(fromRoot, from, cwd) ??
    (similar && join(cwd, similar)) ??
    mounted
      .flatMap((name) => findPackageDir(name, cwd) ?? [])
      .map((dir) => fileOnDisk(fromRoot, join(dir, 'css', 'index.css'), dir))
      .find(Boolean)
  );
}

export async function linkedFonts(cwd: string, app: AppSurvey): Promise<LinkedFonts> {
  const finder = new LinkedFontFinder(cwd);
  for (const load of app.loads) {
    if (isRemote(load.url)) finder.addRemote(load);
    else if (load.kind === 'sass') finder.addSassImport(load);
    else finder.addLocal(load, fileOf(load, cwd, app.stylesheets));
  }
  return finder.result(app.loads);
}

/** The stylesheets of one package, or of one folder. */
interface Group {
  provider: string;
  files: Set<string>;
  loads: Load[];
  axes?: CdnFile['axes'];
}

class LinkedFontFinder {
  private readonly cwd: string;
  private readonly groups = new Map<string, Group>();
  private readonly kinds = new Map<string, ReturnType<typeof kindOf>>();
  /** Keyed by the text without its place, so that a link on every page gives one note. */
  private readonly notes = new Map<string, string>();
  /** The links of each stylesheet that is in no known package, by its path. */
  private readonly sheetLoads = new Map<string, Load[]>();
  private readonly covered = new Set<string>();
  private readonly missing = new Set<string>();
  private readonly packageFiles = new Set<string>();
  private readonly packageDirs: [id: string, dir: string][];

  constructor(cwd: string) {
    this.cwd = cwd;
    this.packageDirs = Object.entries(PACKAGES).flatMap(([id, name]) => {
      const dir = findPackageDir(name, cwd);
      return dir ? [[id, dir]] : [];
    });
  }

  addRemote(load: Load): void {
    const cdn = cdnFileOf(load.url);
    if (load.kind === 'script') return this.noteSvgScript(load, load.url);
    if (!cdn || !(providerOf(cdn.name) ?? soundsLikeIconFont(cdn.name))) {
      if (soundsLikeIconFont(load.url))
        this.note(load, `${load.url} is on another host, and is left out. ${FETCH_ADVICE}.`);
      return;
    }
    const wanted = cdn.version ? `${cdn.name}@${cdn.version}` : cdn.name;
    const install = `npm install --save-dev ${cdn.version ? '--save-exact ' : ''}${wanted}`;
    const id = providerOf(cdn.name);
    if (id) this.markCovered(id);
    if (!findPackageDir(cdn.name, this.cwd)) {
      this.missing.add(wanted);
      return this.note(
        load,
        `it links ${wanted} on a CDN, which is not installed. Install it and run init again: ${install}. Or ${FETCH_ADVICE}.`,
      );
    }
    const pkg = new InstalledPackage(cdn.name, this.cwd);
    if (cdn.version && !`${pkg.version}.`.startsWith(`${cdn.version.replace(/^[~^]/, '')}.`))
      this.note(
        load,
        `it links ${wanted}, but ${pkg.version} is installed, whose icons may differ. Install that version: ${install}. Or ${FETCH_ADVICE}.`,
      );
    // A CDN minifies on request, and may leave out the package's top folder.
    const files = cdn.files.flatMap(
      (file) =>
        [
          file,
          file.replace('.min.', '.'),
          `font/${file}`,
          `font/${file.replace('.min.', '.')}`,
        ].find((one) => pkg.has(one)) ?? [],
    );
    if (id) this.join(id, id, files, load).axes ??= cdn.axes;
    else for (const file of files) this.addLocal(load, pkg.path(file), `${cdn.name}/${file}`);
  }

  addSassImport(load: Load): void {
    const path = load.url.replace(/^~|^.*node_modules\//, '');
    const id = Object.entries(PACKAGES).find(([, name]) => `${path}/`.startsWith(`${name}/`))?.[0];
    if (id && this.packageDirs.some(([one]) => one === id))
      this.join(id, id, [], load).files.add('');
    else if (soundsLikeIconFont(posix.dirname(path)))
      this.note(
        load,
        `Sass copies "${load.url}" into the app's own stylesheet. If that is an icon font, cut it in the built site: npx iconweld shrink DIR`,
      );
  }

  addLocal(load: Load, file: string | undefined, name?: string): void {
    if (load.kind === 'script') this.noteSvgScript(load, file ? textOf(file) : '');
    if (!file) return;
    const shown = name ?? withSlashes(relative(this.cwd, file));
    const kind =
      load.kind === 'script' ? undefined : ensure(this.kinds, file, () => kindOf(textOf(file)));
    const [id, dir] = this.packageDirs.find(([, one]) => isInside(one, realPath(file))) ?? [];
    if (id && dir) {
      const inner = withSlashes(relative(dir, realPath(file)));
      if (load.kind !== 'script' && !inner.startsWith('css/svg')) this.join(id, id, [inner], load);
    } else if (kind && kind !== 'mixed') {
      ensure(this.sheetLoads, file, () => []).push(load);
      this.join(dirname(file), 'css', [shown.replace(/^(\.\.\/)*node_modules\/(?!\.)/, '')], load);
    } else if (kind === 'mixed') {
      this.note(
        load,
        `${shown} has an icon font among other rules, and is left out. Cut that font where it is: npx iconweld shrink DIR`,
      );
    } else if (load.kind !== 'import' && shown.includes('node_modules/')) {
      this.packageFiles.add(shown);
    }
  }

  async result(all: Load[]): Promise<LinkedFonts> {
    const sources: SourceEntry[] = [];
    const replaced: Load[] = [];
    const contents = new Set<string>();
    const conflicts = new PrefixConflicts();
    for (const [key, { provider, files, loads, axes }] of this.groups) {
      // Name no stylesheet for a Sass import (marked by '') or for a link to a file that the
      // package lacks.
      const stylesheets = files.has('') ? [] : withoutMinifiedCopies([...files]);
      if (provider === 'css') {
        const sheets = [...this.sheetLoads].filter(([file]) => dirname(file) === key);
        if (sheets.every(([file]) => this.kinds.get(file) === 'extras')) continue;
        const paths = stylesheets.map(
          (file) => findStylesheet(file, this.cwd) ?? resolve(this.cwd, file),
        );
        const prefix = await this.prefixOf(paths, loads[0]);
        if (prefix === undefined) continue;
        // A second copy of the same files needs no source of its own.
        const content = paths.map(textOf).join();
        if (!contents.has(content)) sources.push({ provider, stylesheets });
        contents.add(content);
        conflicts.addSheets(
          sheets.map(([file, own]) => ({ dir: key, css: textOf(file), loads: own })),
          prefix,
        );
      } else {
        this.markCovered(provider);
        conflicts.add(provider.replace(/\d$/, ''), loads);
        sources.push({
          provider,
          ...(stylesheets.length > 0 && { stylesheets }),
          ...(axes && { axes }),
        });
      }
      replaced.push(...loads);
    }
    return {
      sources,
      replaced,
      covered: this.covered,
      missing: [...this.missing],
      packageFiles: [...this.packageFiles],
      notes: [...this.notes.values(), ...conflicts.notes(all)],
    };
  }

  /**
   * Returns the class prefix, or undefined if the stylesheets hold no icon font that a build can
   * replace.
   */
  private async prefixOf(paths: string[], load: Load): Promise<string | undefined> {
    const { catalogueOf } = await import('../../providers/css-catalogue.ts');
    try {
      const { prefix, vendor } = await catalogueOf(paths, { cwd: this.cwd, watch() {} });
      // Material's fonts have no prefix, and a class that is named like their package.
      const classes = Object.keys(vendor?.styleClasses ?? {});
      this.markCovered(
        classes.map((name) => providerOf(name.split('-', 2).join('-'))).find(Boolean) ?? prefix,
      );
      return prefix;
    } catch (error) {
      if (!(error instanceof IconweldError)) throw error;
      this.note(load, `its stylesheet is left out. ${error.message}`);
      return undefined;
    }
  }

  private noteSvgScript(load: Load, evidence: string): void {
    if (/kit\.fontawesome/i.test(load.url))
      this.note(
        load,
        'a Font Awesome kit loads its icons from another host. That script is what a built stylesheet must replace.',
      );
    else if (
      isRemote(load.url) ? /font-?awesome/i.test(evidence) : evidence.includes('___FONT_AWESOME___')
    )
      this.note(
        load,
        'this script draws Font Awesome as SVG, so the page has no icon stylesheet. The script is what the built stylesheet must replace.',
      );
  }

  /** Both Font Awesome packages have the same markup. */
  private markCovered(id: string): void {
    for (const one of /^fa4?$/.test(id) ? ['fa', 'fa4'] : [id]) this.covered.add(one);
  }

  private join(key: string, provider: string, files: string[], load: Load): Group {
    const group = ensure(this.groups, key, (): Group => ({
      provider,
      files: new Set(),
      loads: [],
    }));
    for (const file of files) group.files.add(file);
    group.loads.push(load);
    return group;
  }

  private note(load: Load, text: string): void {
    ensure(this.notes, text, () => `${placeLabel(load)}: ${text}`);
  }
}

/** Drops `all.min.css` if the list has `all.css` too. */
function withoutMinifiedCopies(files: string[]): string[] {
  return files.filter(
    (file) => !file.includes('.min.') || !files.includes(file.replace('.min.', '.')),
  );
}
