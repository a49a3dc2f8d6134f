import { existsSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import {
  bundleJob,
  isBare,
  shrinkChoicesOf,
  type BundleJob,
  type PluginOptions,
  type ShrinkChoices,
} from './options.ts';
import { buildBundle, filesOf, STYLESHEET, type Bundle } from './bundle.ts';
import { cacheFile } from '../../base/cache/cache-file.ts';
import { serially } from '../../base/timing/one-at-a-time.ts';
import { isDirectory, isInside, realPath } from '../../base/disk/paths.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { FORMAT_NAMES } from '../../font/formats.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { formatBytes } from '../../base/text/figures.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { recordInputs } from '../../base/disk/input-stamps.ts';
import { vendorImports } from './vendor-imports.ts';

export const VIRTUAL_ID = 'virtual:iconweld.css';

export interface SessionSettings {
  /** For a dev server, which serves the fonts under their own names. */
  hashFileNames?: boolean;
  /** The bundler's output folder, where it holds nothing but output. */
  bundlerOutDir?: string;
  /** The bundler lets a plugin change the CSS that it emits. */
  canShrink?: boolean;
  /** It makes the pages, and so can add preload tags. */
  canPreload?: boolean;
  /** It puts every font into the CSS, where a second format is dead weight. */
  inlinesFonts?: boolean;
  /** Another build of the same app gives the same warnings. */
  isSilent?: boolean;
}

/** What each project's plugins have said. A framework runs several, for its client and its servers. */
const toldByRoot = new Map<string, Map<string, Session>>();

/** One plugin's builds, and what the last of them read and made. */
export class Session {
  bundle: Bundle = { css: '', fonts: [] };
  request: BundleJob | undefined;
  /** The files and folders that the config names. */
  readonly roots = new Set<string>();
  /** Where the stylesheet and the fonts are put. */
  dir = '';
  root = '';
  /** Set where the plugin cuts the fonts that the bundler emits. */
  shrink: ShrinkChoices;
  /** False under `shrink: false`. Otherwise a whole icon font in the bundle gets a warning. */
  checksFonts = false;
  /** The fonts that were cut or have had their warning. */
  handledFonts: Buffer[] = [];
  /** It only shrinks, until the app asks for the stylesheet. */
  private isBare = false;
  private isWanted = false;
  /** The app asked before any import was resolved, so that ours can stand in for the vendors' stylesheets. */
  private isWantedEarly: boolean | undefined;
  private wanted: Promise<void> | undefined;
  private settings: SessionSettings = {};
  private told = new Set<string>();
  private inputs: string[] = [];
  readonly options: PluginOptions;

  constructor(options: PluginOptions) {
    this.options = options;
  }

  place(root: string, settings: SessionSettings = {}): void {
    // Bundlers follow links, and then compare paths.
    this.root = realPath(resolve(root));
    this.settings = settings;
    const choices = shrinkChoicesOf(this.options);
    if (choices && !settings.canShrink)
      throw new ConfigError(
        'This bundler has no option "shrink". Run iconweld shrink on the built site instead.',
      );
    this.checksFonts = Boolean(settings.canShrink) && choices !== null;
    this.isBare = this.checksFonts && isBare(this.options, this.root);
    this.shrink = choices ?? (this.isBare ? shrinkChoicesOf({ shrink: true }) : undefined);
    const options = JSON.stringify(this.options, (_, value: unknown) =>
      typeof value === 'function' ? String(value) : value,
    );
    const name = `plugin ${this.root} ${settings.hashFileNames} ${options}`;
    this.dir = realPath(
      cacheFile(this.root, name) ??
        join(this.root, 'node_modules/.cache/iconweld', contentHash(name)),
    );
  }

  get bundlerOutDir(): string | undefined {
    return this.settings.bundlerOutDir;
  }

  /** Says a thing once while it lasts, and not at every rebuild or for every plugin of the app. */
  tell(message: string, say: (line: string) => void): void {
    if (!this.settings.isSilent) this.tellOnce(message, say);
  }

  /** For what only this build can know, even if it is a silent one. */
  warnFromAnyBuild(message: string): void {
    this.tellOnce(`warn: ${message}`, console.warn);
  }

  private tellOnce(message: string, say: (line: string) => void): void {
    const told = ensure(toldByRoot, this.root, () => new Map());
    if (!told.has(message)) say(`[iconweld] ${message}`);
    told.set(message, this);
    this.told.add(message);
  }

  readonly warn = (message: string): void => this.tell(`warn: ${message}`, console.warn);

  isOwnFont(data: Buffer | undefined): boolean {
    return [...this.handledFonts, ...this.files.map((file) => file.data)].some((own) =>
      data?.equals(own),
    );
  }

  /** For an import of the stylesheet, which a bare plugin builds only then. */
  async want(): Promise<void> {
    if (!this.isBare || this.isWanted) return this.wanted;
    this.isWanted = true;
    return (this.wanted = this.build());
  }

  private async appLoads(withScripts: boolean): Promise<string[]> {
    const { appLoads } = await import('./app-loads.ts');
    return appLoads(this.root, this.bundlerOutDir, withScripts);
  }

  /** Whether a font is to be built. After the first look, `want` sees to the imports of scripts. */
  private async isAsked(): Promise<boolean> {
    if (!this.isBare) return true;
    const isFirst = this.isWantedEarly === undefined;
    const isNamed = this.isWanted || (await this.loadsOwnStylesheet(isFirst));
    this.isWantedEarly ??= isNamed;
    return (this.isWanted ||= isNamed);
  }

  /** With `preload`, ours stands in for the stylesheets of the vendors that the app uses. */
  private async loadsOwnStylesheet(isFirst: boolean): Promise<boolean> {
    const loads = await this.appLoads(isFirst);
    if (loads.includes(VIRTUAL_ID)) return true;
    if (!isFirst || !this.buildsForPreload) return false;
    const vendors = vendorImports((await bundleJob(this.options, this.root, () => {})).job);
    return loads.some((url) => vendors?.test(url));
  }

  private get buildsForPreload(): boolean {
    return this.isBare && Boolean(this.options.preload && this.settings.canPreload);
  }

  private get replacesImports(): boolean {
    return !this.isBare || Boolean(this.isWantedEarly);
  }

  /** An unknown icon fails the build. */
  get isStrict(): boolean {
    return this.options.strict ?? this.request?.job.options.strict ?? false;
  }

  /** Whether it is a font of our own stylesheet, where that has subsets in front of whole fonts already. */
  isCutAlready(data: Buffer): boolean {
    const { fonts, fallbacks = [] } = this.bundle;
    return (
      fallbacks.length > 0 && [...fonts.flat(), ...fallbacks].some((own) => own.data.equals(data))
    );
  }

  get stylesheet(): string {
    return join(this.dir, STYLESHEET);
  }

  get files(): { name: string; data: Buffer }[] {
    return filesOf(this.bundle);
  }

  /** Matches the imports of the vendors' stylesheets that ours stands in for. */
  get vendorImports(): RegExp | undefined {
    return this.request && this.replacesImports ? vendorImports(this.request.job) : undefined;
  }

  isStylesheet(id: string): boolean {
    return id.replace(/\?.*/, '') === VIRTUAL_ID || Boolean(this.vendorImports?.test(id));
  }

  /** Reads what the aliases depend on. */
  async prepare(): Promise<void> {
    if (await this.isAsked()) await this.readConfig();
  }

  private async readConfig(): Promise<BundleJob> {
    const request = (this.request = await bundleJob(this.options, this.root, (path) =>
      this.roots.add(path),
    ));
    const { options, cwd } = request.job;
    const { bundlerOutDir } = this.settings;
    request.job.onWarning = this.warn;
    if (this.buildsForPreload) options.fallback = false;
    if (this.settings.inlinesFonts)
      options.formats = FORMAT_NAMES.filter((format) => options.formats.includes(format)).slice(
        0,
        1,
      );
    // The face of each slice would hold the whole font too.
    if (this.settings.inlinesFonts) options.slices = false;
    // The last bundle has every class of the last build.
    if (bundlerOutDir && !isInside(bundlerOutDir, cwd) && options.scan)
      options.scan = [...options.scan, `!${bundlerOutDir}`];
    if (!this.replacesImports) {
      const { job } = request;
      const loads = await this.appLoads(true);
      // Those stylesheets are in the bundle by now, and are shrunk there.
      job.sources = job.sources.filter(
        (source) => !loads.some((url) => vendorImports({ ...job, sources: [source] })?.test(url)),
      );
      request.mayBeEmpty = true;
    }
    return request;
  }

  private warnOfImpliedFallback(): void {
    const { css, fallbacks = [] } = this.bundle;
    if (!this.request?.isFallbackImplied) return;
    if (this.buildsForPreload)
      this.warn(
        'With "preload", the plugin builds a font of only the icons that your own files name, and no other icon draws. Give it fallback: true to load the others on demand, or fallback: false to keep this.',
      );
    if (fallbacks.length === 0) return;
    const bytes = fallbacks.reduce((sum, { data }) => sum + data.length, 0);
    this.warn(
      `So that an icon which the scan missed still draws, the stylesheet keeps every icon's rule (${formatBytes(gzipSync(css).length)} gzipped in all), and ${formatBytes(bytes)} of fonts load on demand. Give the plugin fallback: false to ship only the icons found, or fallback: true to keep this.`,
    );
  }

  readonly build = serially(async () => {
    const told = ensure(toldByRoot, this.root, () => new Map());
    for (const [message, teller] of told)
      if (teller === this && !this.told.has(message)) told.delete(message);
    this.told = new Set();
    if (!(await this.isAsked())) {
      if (this.options.preload)
        this.warn(
          '"preload" does nothing here: it is for a font that the plugin builds, and the plugin only shrinks.',
        );
      return;
    }
    const [outcome, stamps] = await recordInputs(async () => {
      try {
        this.bundle = await buildBundle(
          await this.readConfig(),
          this.dir,
          this.settings.hashFileNames ?? false,
        );
        return undefined;
      } catch (error) {
        return { error };
      }
    });
    // Also after a failure: mending one of these files must lead to a new build.
    this.inputs = [...stamps.keys()].filter((path) => !path.includes(`${sep}node_modules${sep}`));
    if (outcome) throw outcome.error;
    this.warnOfImpliedFallback();
  });

  dependsOn(path: string): boolean {
    const real = realPath(path);
    return (
      !isInside(this.dir, real) &&
      [...this.roots].some((root) => isInside(root, path) || isInside(realPath(root), real))
    );
  }

  /** The folders that `dependencies` leaves out, in which a new file goes unseen. */
  get unwatchedDirs(): string[] {
    return [...this.roots].filter((path) => isDirectory(path) && holdsPackages(path, this.dir));
  }

  /** For a bundler's watcher, which would walk all of node_modules in a folder that has it. */
  get dependencies(): { files: string[]; dirs: string[] } {
    const roots = [...this.roots];
    return {
      files: [...this.inputs, ...roots.filter((path) => !isDirectory(path))].filter((path) =>
        existsSync(path),
      ),
      dirs: roots.filter((path) => isDirectory(path) && !holdsPackages(path, this.dir)),
    };
  }
}

function holdsPackages(path: string, ownDir: string): boolean {
  return isInside(path, ownDir) || existsSync(join(path, 'node_modules'));
}
