import { existsSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundleJob, type BundleJob, type PluginOptions } from './options.ts';
import { Messages } from './messages.ts';
import { resolveMode, type Mode, type ShrinkChoices } from './mode.ts';
import { buildBundle, filesOf, STYLESHEET, type Bundle } from './bundle.ts';
import { cacheFile } from '../../base/cache/cache-file.ts';
import { serially } from '../../base/timing/one-at-a-time.ts';
import { isDirectory, isInside, realPath } from '../../base/disk/paths.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { FORMAT_NAMES } from '../../font/formats.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { formatBytes } from '../../base/text/figures.ts';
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
  /** The bundler makes the pages, and so can add preload tags. */
  canPreload?: boolean;
  /** The bundler inlines every font in the CSS, so a second format would only add bytes. */
  inlinesFonts?: boolean;
  /** Print nothing, because another build of the same app gives the same warnings. */
  isSilent?: boolean;
}

/** One plugin's builds, and what the last of them read and made. */
export class Session {
  bundle: Bundle = { css: '', fonts: [] };
  request: BundleJob | undefined;
  /** The files and folders that the config names. */
  readonly roots = new Set<string>();
  /** Where the stylesheet and the fonts are put. */
  dir = '';
  root = '';
  mode: Mode = { builds: 'always', warnsOfWholeFonts: false };
  /** The fonts that were cut or have had their warning. */
  handledFonts: Buffer[] = [];
  /** Whether the bundler has a plugin that writes a service worker. */
  hasServiceWorker = false;
  /** Whether the app imports the built stylesheet. */
  private isImported = false;
  /** The import was found before the bundler resolved any, so the built stylesheet can replace the vendors'. */
  private isImportedEarly: boolean | undefined;
  private buildOnImport: Promise<void> | undefined;
  private settings: SessionSettings = {};
  private messages: Messages | undefined;
  private inputs: string[] = [];
  readonly options: PluginOptions;

  constructor(options: PluginOptions) {
    this.options = options;
  }

  configure(root: string, settings: SessionSettings = {}): void {
    // Bundlers follow links, and then compare paths.
    this.root = realPath(resolve(root));
    this.settings = settings;
    this.mode = resolveMode(this.options, this.root, settings.canShrink ?? false);
    this.messages ??= new Messages(this.root);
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

  get shrink(): ShrinkChoices | undefined {
    return this.mode.shrink;
  }

  log(message: string, print: (line: string) => void): void {
    if (!this.settings.isSilent) this.messages?.printOnce(message, print);
  }

  /** Warns even in a silent build, for what no other build can know. */
  warnFromAnyBuild(message: string): void {
    this.messages?.printOnce(`warn: ${message}`, console.warn);
  }

  readonly warn = (message: string): void => this.log(`warn: ${message}`, console.warn);

  isOwnFont(data: Buffer | undefined): boolean {
    return [...this.handledFonts, ...this.files.map((file) => file.data)].some((own) =>
      data?.equals(own),
    );
  }

  /** Call this when the bundler meets an import of the built stylesheet. */
  async onImport(): Promise<void> {
    if (this.mode.builds === 'never')
      throw new ConfigError(
        `The app imports '${VIRTUAL_ID}', but the plugin has mode: 'shrink', which builds no font. Remove the import, or use mode: 'both'.`,
      );
    if (this.mode.builds === 'if-imported' && !this.isImported) {
      this.isImported = true;
      this.buildOnImport = this.build();
    }
    await this.buildOnImport;
  }

  private async appLoads(withScripts: boolean): Promise<string[]> {
    const { appLoads } = await import('./app-loads.ts');
    return appLoads(this.root, this.bundlerOutDir, withScripts);
  }

  /** Only the first call reads the app's scripts. After that, `onImport` sees their imports. */
  private async shouldBuild(): Promise<boolean> {
    if (this.mode.builds !== 'if-imported') return this.mode.builds === 'always';
    const isFirst = this.isImportedEarly === undefined;
    const isFound = this.isImported || (await this.loadsOwnStylesheet(isFirst));
    this.isImportedEarly ??= isFound;
    this.isImported ||= isFound;
    return this.isImported;
  }

  /** With `preload`, an import of a vendor's stylesheet counts too, since the built one replaces it. */
  private async loadsOwnStylesheet(isFirst: boolean): Promise<boolean> {
    const loads = await this.appLoads(isFirst);
    if (loads.includes(VIRTUAL_ID)) return true;
    if (!isFirst || !this.buildsForPreload) return false;
    const vendors = vendorImports((await bundleJob(this.options, this.root, () => {})).job);
    return loads.some((url) => vendors?.test(url));
  }

  private get buildsForPreload(): boolean {
    return (
      this.mode.builds === 'if-imported' &&
      Boolean(this.options.preload && this.settings.canPreload)
    );
  }

  private get replacesImports(): boolean {
    return this.mode.builds === 'always' || Boolean(this.isImportedEarly);
  }

  /** Whether an unknown icon fails the build. */
  get isStrict(): boolean {
    return this.options.strict ?? this.request?.job.options.strict ?? false;
  }

  /** Whether the font belongs to a built stylesheet that already has subsets with fallback fonts. */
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

  /** Matches the imports of the vendors' stylesheets that the built one replaces. */
  get vendorImports(): RegExp | undefined {
    return this.request && this.replacesImports ? vendorImports(this.request.job) : undefined;
  }

  isStylesheet(id: string): boolean {
    return id.replace(/\?.*/, '') === VIRTUAL_ID || Boolean(this.vendorImports?.test(id));
  }

  /** Reads the config early, since Vite's aliases depend on it. */
  async prepare(): Promise<void> {
    if (await this.shouldBuild()) await this.readConfig();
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
    // With inlined fonts, each slice's @font-face would contain the whole font too.
    if (this.settings.inlinesFonts) options.slices = false;
    if (options.fallback && options.slices && (await this.isHeldOffline())) options.slices = false;
    // Do not scan the previous output, which has every class of the previous build.
    if (bundlerOutDir && !isInside(bundlerOutDir, cwd) && options.scan)
      options.scan = [...options.scan, `!${bundlerOutDir}`];
    if (!this.replacesImports) {
      const { job } = request;
      const loads = await this.appLoads(true);
      // The vendors' stylesheets are in the bundle by now, and are shrunk there.
      job.sources = job.sources.filter(
        (source) => !loads.some((url) => vendorImports({ ...job, sources: [source] })?.test(url)),
      );
      request.mayBeEmpty = true;
    }
    return request;
  }

  private async isHeldOffline(): Promise<boolean> {
    const { isHeldOffline } = await import('./offline.ts');
    return isHeldOffline(this);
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
      `So that an icon which the scan missed still draws, the stylesheet has rules for the others too (${formatBytes(gzipSync(css).length)} gzipped in all), and ${formatBytes(bytes)} of fonts load on demand. Give the plugin fallback: false to ship only the icons found, or fallback: true to keep this.`,
    );
  }

  readonly build = serially(async () => {
    this.messages?.startBuild();
    if (!(await this.shouldBuild())) {
      if (this.options.preload)
        this.warn(
          '"preload" does nothing here: it is for a font that the plugin builds, and the plugin only shrinks.',
        );
      return;
    }
    const [failure, stamps] = await recordInputs(async () => {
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
    // Record the inputs after a failure too: fixing one of them must lead to a new build.
    this.inputs = [...stamps.keys()].filter((path) => !path.includes(`${sep}node_modules${sep}`));
    if (failure) throw failure.error;
    this.warnOfImpliedFallback();
  });

  dependsOn(path: string): boolean {
    const real = realPath(path);
    return (
      !isInside(this.dir, real) &&
      [...this.roots].some((root) => isInside(root, path) || isInside(realPath(root), real))
    );
  }

  /** The folders that `dependencies` leaves out, so that the bundler's watcher misses new files there. */
  get unwatchedDirs(): string[] {
    return [...this.roots].filter(
      (path) => isDirectory(path) && containsNodeModules(path, this.dir),
    );
  }

  /** What the bundler should watch. Folders with node_modules are left out, since it would walk all of that. */
  get dependencies(): { files: string[]; dirs: string[] } {
    const roots = [...this.roots];
    return {
      files: [...this.inputs, ...roots.filter((path) => !isDirectory(path))].filter((path) =>
        existsSync(path),
      ),
      dirs: roots.filter((path) => isDirectory(path) && !containsNodeModules(path, this.dir)),
    };
  }
}

function containsNodeModules(path: string, ownDir: string): boolean {
  return isInside(path, ownDir) || existsSync(join(path, 'node_modules'));
}
