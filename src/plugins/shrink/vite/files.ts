// Presents Vite's stylesheets and fonts as the files of a site, and emits that site's new files as assets.
import { posix, resolve } from 'node:path';
import type { Rollup } from 'vite';
import { shownPath } from '../../../base/disk/paths.ts';
import { isSliceName } from '../../../site/fonts/subset-name.ts';

/** Vite's placeholder for an asset's URL until its name is known: first as in Vite 8, then as in earlier versions. */
const ASSET_PLACEHOLDER =
  /__VITE_ASSET__(?:([\w$]{22})(?:_[a-f\d]{24})?__|([\w$]+?)__(?:\$_.*?__)?(?=["')]))/g;
/** The start of a placeholder for an asset, or for a file of the public folder. */
export const PLACEHOLDER = /__VITE_(PUBLIC_)?ASSET__/;
const URLS = /(?<=url\(["']?)[^"')]+/g;

export interface FontAsset {
  name: string;
  source: Buffer;
  /** The file that it came from. */
  origin?: string;
}

export class ViteFiles {
  /** By their paths in the project, changed where those are not valid or unique in a site. */
  readonly files = new Map<string, Buffer>();
  /** The path in the project of each file whose path was changed. */
  readonly realPaths = new Map<string, string>();
  /** The emitted slices, which no page should preload. */
  readonly slices: string[] = [];
  /** The id of each stylesheet's module, by its path. */
  readonly sheets = new Map<string, string>();
  /** The files that a stylesheet named before it was edited. */
  readonly previouslyReferenced = new Set<string>();
  /** For a file's path: Vite's placeholder for its URL, and its name in the bundle. */
  private readonly assets = new Map<string, { placeholder: string; fileName: string }>();
  private readonly context: Rollup.PluginContext;
  private readonly root: string;

  constructor(
    context: Rollup.PluginContext,
    root: string,
    sheets: [id: string, css: string][],
    fonts: FontAsset[],
  ) {
    this.context = context;
    this.root = root;
    // Emitting a font again returns the name that it already has, which links that name to its bytes.
    const sources = new Map(
      fonts.map((font) => [
        context.getFileName(
          context.emitFile({ type: 'asset', name: font.name, source: font.source }),
        ),
        font,
      ]),
    );
    const paths = new Map<string, string>();
    for (const [id, text] of sheets) {
      const css = text.replace(ASSET_PLACEHOLDER, (placeholder, reference, legacyReference) => {
        const fileName = context.getFileName(reference ?? legacyReference);
        const font = sources.get(fileName);
        if (!font) return placeholder;
        const path =
          paths.get(placeholder) ??
          this.add(font.origin ?? font.name, posix.extname(font.name), font.source);
        paths.set(placeholder, path);
        this.assets.set(path, { placeholder, fileName });
        return `/${path}`;
      });
      this.sheets.set(this.add(id, '.css', Buffer.from(css)), id);
    }
  }

  /** Emits the new files. Returns the text of each changed stylesheet, by its module's id. */
  emit(written: Map<string, Buffer>): [id: string, css: string][] {
    const added = [...written].filter(([path]) => !this.files.has(path));
    let folder = '';
    for (const [path, source] of added)
      if (!isSliceName(path))
        folder = posix.dirname(this.emitAs(path, { name: posix.basename(path), source }));
    // Slices keep their own names, beside the subsets.
    for (const [path, source] of added) {
      if (!isSliceName(path)) continue;
      const fileName = posix.join(folder, ...path.split('/').slice(-2));
      this.slices.push(this.emitAs(path, { fileName, source }));
    }
    return [...written].flatMap(([path, data]): [string, string][] => {
      const id = this.sheets.get(path);
      if (id === undefined) return [];
      this.recordReferences(path);
      return [[id, this.withUrls(path, data, ({ placeholder }) => placeholder)]];
    });
  }

  /** The name in the bundle of a font, or of a file that was emitted. */
  fileNameOf(path: string): string | undefined {
    return this.assets.get(path)?.fileName;
  }

  private recordReferences(path: string): void {
    const css = this.withUrls(
      path,
      this.files.get(path) ?? Buffer.alloc(0),
      ({ placeholder }) => placeholder,
    );
    for (const [, reference, legacyReference] of css.matchAll(ASSET_PLACEHOLDER))
      this.previouslyReferenced.add(this.context.getFileName(reference ?? legacyReference));
  }

  private add(id: string, extension: string, data: Buffer): string {
    const real = shownPath(this.root, resolve(this.root, id.replace(/\?.*|\0/gs, '')));
    const plain = real.replace(/^(\.*\/)+/, '').replace(/[^\w@./-]/g, '-');
    const stem = plain.endsWith(extension) ? plain.slice(0, -extension.length) : plain;
    let path = stem + extension;
    for (let count = 2; this.files.has(path); count++) path = `${stem}-${count}${extension}`;
    this.files.set(path, data);
    if (path !== real) this.realPaths.set(path, real);
    return path;
  }

  private emitAs(path: string, file: Omit<Rollup.EmittedAsset, 'type'>): string {
    const same = this.slices.find((fileName) => fileName === file.fileName);
    const known = same && [...this.assets.values()].find(({ fileName }) => fileName === same);
    const reference = known ? '' : this.context.emitFile({ type: 'asset', ...file });
    const asset = known || {
      placeholder: `__VITE_ASSET__${reference}__`,
      fileName: this.context.getFileName(reference),
    };
    this.assets.set(path, asset);
    return asset.fileName;
  }

  private withUrls(
    path: string,
    css: Buffer,
    urlOf: (asset: { placeholder: string; fileName: string }) => string,
  ): string {
    return css.toString().replace(URLS, (url) => {
      const target = url.replaceAll('%40', '@');
      const asset = this.assets.get(
        target.startsWith('/') ? target.slice(1) : posix.join(posix.dirname(path), target),
      );
      return asset ? urlOf(asset) : url;
    });
  }
}
