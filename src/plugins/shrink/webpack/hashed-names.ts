// webpack and Rspack name a stylesheet before it is cut, and renew only a real `[contenthash]`.
import type { Asset, Compilation, Compiler } from 'webpack';
import { contentHash } from '../../../base/text/content-hash.ts';
import type { Session } from '../../bundle/session.ts';

/** So much of a hash is replaced. Less might stand in a script by chance. */
const KEY_LENGTH = 8;

export const isTextAsset = (name: string): boolean =>
  /\.([cm]?js|css|html?|json|webmanifest|map|txt)($|[?#])/i.test(name);

function usesFullHash({ options: { output, plugins } }: Compiler): boolean {
  type Names = { filename?: unknown; chunkFilename?: unknown } | undefined;
  const named = [output, ...plugins.map((one) => (one as { options?: Names } | null)?.options)];
  return [
    output.cssFilename,
    output.cssChunkFilename,
    ...named.flatMap((one) => [one?.filename, one?.chunkFilename]),
  ].some((pattern) => typeof pattern === 'string' && /\[(full)?hash\b/.test(pattern));
}

/**
 * Templates take `[fullhash]` from the build's stats, so it cannot be replaced afterwards. It covers the
 * modules already, and here gets all else that decides the cut.
 */
export function widenFullHash(session: Session, compiler: Compiler, cuts: () => boolean): void {
  let digest = '';
  compiler.hooks.make.tapPromise('iconweld', async (compilation) => {
    if (compilation.compiler !== compiler || !cuts() || !usesFullHash(compiler)) return;
    const { digestOfInputs } = await import('./inputs-hash.ts');
    digest = await digestOfInputs(session);
  });
  compiler.hooks.thisCompilation.tap('iconweld', (compilation) => {
    // Rspack has no hook for the full hash, which it makes of the chunks'.
    if (usesFullHash(compiler))
      compilation.hooks.chunkHash.tap('iconweld', (_, hash) => hash.update(Buffer.from(digest)));
  });
}

const listOf = (hashes: string | string[] | undefined): string[] => [hashes ?? []].flat();

export class HashedNames {
  private readonly compilation: Compilation;
  private readonly isReal: boolean;

  constructor(compilation: Compilation) {
    this.compilation = compilation;
    this.isReal = Boolean(compilation.compiler.options.optimization.realContentHash);
  }

  isHashed({ info }: Asset): boolean {
    return [info.contenthash, info.chunkhash, info.fullhash].flatMap(listOf).length > 0;
  }

  /** Whether an edit of the asset gives it a new name. */
  follows(asset: Asset): boolean {
    const { contenthash, fullhash } = asset.info;
    return (
      (this.isReal && listOf(contenthash).length > 0) ||
      (listOf(fullhash).length > 0 && usesFullHash(this.compilation.compiler)) ||
      this.keysOf(asset).length > 0
    );
  }

  /** Gives new hashes to the edited assets, and to those that name them, in turn. */
  renew(edited: string[]): void {
    const { compilation } = this;
    const assets = compilation.getAssets();
    const seeds = assets.filter(({ name }) => edited.includes(name));
    const keys = new Set(seeds.flatMap((asset) => this.keysOf(asset)));
    if (keys.size === 0) return;
    const salt = seeds.map(({ source }) => contentHash(source.buffer())).toSorted();
    // Latin-1 gives back every byte.
    const texts = new Map(
      assets
        .filter(({ name }) => isTextAsset(name))
        .map((asset) => [asset, asset.source.buffer().toString('latin1')]),
    );
    for (const key of keys)
      for (const [asset, text] of texts)
        if (text.includes(key)) for (const own of this.keysOf(asset)) keys.add(own);

    const pattern = new RegExp([...keys].join('|'), 'g');
    const renewed = (text: string): string =>
      text.replace(pattern, (key) => contentHash([key, ...salt].join()).slice(0, KEY_LENGTH));
    const { RawSource } = compilation.compiler.webpack.sources;
    for (const [{ name }, text] of texts)
      if (text.search(pattern) >= 0)
        compilation.updateAsset(name, new RawSource(Buffer.from(renewed(text), 'latin1')));
    for (const name of assets.map((asset) => asset.name))
      if (renewed(name) !== name) compilation.renameAsset(name, renewed(name));
  }

  /** The starts of the hashes in its name that the bundler will not renew. */
  private keysOf({ info }: Asset): string[] {
    return [...listOf(info.chunkhash), ...(this.isReal ? [] : listOf(info.contenthash))]
      .filter((hash) => hash.length >= KEY_LENGTH && /^[\w-]+$/.test(hash))
      .map((hash) => hash.slice(0, KEY_LENGTH));
  }
}
