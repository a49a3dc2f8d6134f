import { existsSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { bundleJob, type BundleJob, type PluginOptions } from './options.ts';
import { buildBundle, filesOf, STYLESHEET, type Bundle } from './bundle.ts';
import { cacheFile } from '../../core/cache/cache-file.ts';
import { serially } from '../../serially.ts';
import { isDirectory, isInside } from '../../globs.ts';
import { contentHash } from '../../hash.ts';
import { recordInputs } from '../../inputs.ts';
import { vendorImports } from './vendor-imports.ts';

export const VIRTUAL_ID = 'virtual:iconweld.css';

export interface SessionSettings {
  /** For a dev server, which serves the fonts under their own names. */
  hashFileNames?: boolean;
  /** The bundler's output folder, where it holds nothing but output. */
  bundlerOutDir?: string;
}

/** One plugin's builds, and what the last of them read and made. */
export class Session {
  bundle: Bundle = { css: '', fonts: [] };
  request: BundleJob | undefined;
  /** The files and folders that the config names. */
  readonly roots = new Set<string>();
  /** Where the stylesheet and the fonts are put. */
  dir = '';
  private root = '';
  private settings: SessionSettings = {};
  /** A warning is shown once while it lasts, and not at every rebuild. */
  private told = new Set<string>();
  private toldBefore = new Set<string>();
  private inputs: string[] = [];
  private readonly options: PluginOptions;

  constructor(options: PluginOptions) {
    this.options = options;
  }

  place(root: string, settings: SessionSettings = {}): void {
    this.root = resolve(root);
    this.settings = settings;
    const options = JSON.stringify(this.options, (_, value: unknown) =>
      typeof value === 'function' ? String(value) : value,
    );
    const name = `plugin ${this.root} ${settings.hashFileNames} ${options}`;
    this.dir =
      cacheFile(this.root, name) ??
      join(this.root, 'node_modules/.cache/iconweld', contentHash(name));
  }

  get stylesheet(): string {
    return join(this.dir, STYLESHEET);
  }

  get files(): { name: string; data: Buffer }[] {
    return filesOf(this.bundle);
  }

  /** Matches the imports of the vendors' stylesheets that ours stands in for. */
  get vendorImports(): RegExp | undefined {
    return this.request && vendorImports(this.request.job);
  }

  isStylesheet(id: string): boolean {
    return id.replace(/\?.*/, '') === VIRTUAL_ID || Boolean(this.vendorImports?.test(id));
  }

  async readConfig(): Promise<BundleJob> {
    const request = (this.request = await bundleJob(this.options, this.root, (path) =>
      this.roots.add(path),
    ));
    const { options, cwd } = request.job;
    const { bundlerOutDir } = this.settings;
    request.job.onWarning = (message) => {
      if (!this.toldBefore.has(message)) console.warn(`[iconweld] warn: ${message}`);
      this.told.add(message);
    };
    // The last bundle has every class of the last build.
    if (bundlerOutDir && !isInside(bundlerOutDir, cwd) && options.scan)
      options.scan = [...options.scan, `!${bundlerOutDir}`];
    return request;
  }

  readonly build = serially(async () => {
    [this.toldBefore, this.told] = [this.told, new Set()];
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
  });

  dependsOn(path: string): boolean {
    return !isInside(this.dir, path) && [...this.roots].some((root) => isInside(root, path));
  }

  /** For a bundler's watcher, which would walk all of node_modules in a folder that has it. */
  get dependencies(): { files: string[]; dirs: string[] } {
    const roots = [...this.roots];
    return {
      files: [...this.inputs, ...roots.filter((path) => !isDirectory(path))].filter((path) =>
        existsSync(path),
      ),
      dirs: roots.filter((path) => isDirectory(path) && !isInside(path, this.dir)),
    };
  }
}
