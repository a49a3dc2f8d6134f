// webpack and Rspack name a stylesheet before it is cut, and update only a real `[contenthash]` afterwards.
import type { Asset, Compilation, Compiler } from 'webpack';
import { contentHash } from '../../../base/text/content-hash.ts';
import type { Session } from '../../bundle/session.ts';

/** How many characters of a hash are replaced. A shorter prefix might occur in a script by chance. */
const HASH_PREFIX_LENGTH = 8;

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
 * Templates take `[fullhash]` from the build's stats, so it cannot be replaced afterwards. It already covers the
 * modules. This adds everything else that decides the cut.
 */
export function addInputsToFullHash(
  session: Session,
  compiler: Compiler,
  willCut: () => boolean,
): void {
  let digest = '';
  compiler.hooks.make.tapPromise('iconweld', async (compilation) => {
    if (compilation.compiler !== compiler || !willCut() || !usesFullHash(compiler)) return;
    const { hashOfInputs } = await import('./inputs-hash.ts');
    digest = await hashOfInputs(session);
  });
  compiler.hooks.thisCompilation.tap('iconweld', (compilation) => {
    // Rspack has no hook for the full hash, but computes it from the chunks' hashes.
    if (usesFullHash(compiler))
      compilation.hooks.chunkHash.tap('iconweld', (_, hash) => hash.update(Buffer.from(digest)));
  });
}

const toArray = (hashes: string | string[] | undefined): string[] => [hashes ?? []].flat();

export class HashedNames {
  private readonly compilation: Compilation;
  private readonly hasRealContentHash: boolean;

  constructor(compilation: Compilation) {
    this.compilation = compilation;
    this.hasRealContentHash = Boolean(compilation.compiler.options.optimization.realContentHash);
  }

  isHashed({ info }: Asset): boolean {
    return [info.contenthash, info.chunkhash, info.fullhash].flatMap(toArray).length > 0;
  }

  /** Whether an edit of the asset gives it a new name. */
  changesWithContent(asset: Asset): boolean {
    const { contenthash, fullhash } = asset.info;
    return (
      (this.hasRealContentHash && toArray(contenthash).length > 0) ||
      (toArray(fullhash).length > 0 && usesFullHash(this.compilation.compiler)) ||
      this.fixedHashesOf(asset).length > 0
    );
  }

  /** Gives new hashes to the edited assets, and then to every asset that refers to a renamed one. */
  rehash(edited: string[]): void {
    const { compilation } = this;
    const assets = compilation.getAssets();
    const editedAssets = assets.filter(({ name }) => edited.includes(name));
    const keys = new Set(editedAssets.flatMap((asset) => this.fixedHashesOf(asset)));
    if (keys.size === 0) return;
    const salt = editedAssets.map(({ source }) => contentHash(source.buffer())).toSorted();
    // Decoding as Latin-1 and encoding again preserves every byte.
    const texts = new Map(
      assets
        .filter(({ name }) => isTextAsset(name))
        .map((asset) => [asset, asset.source.buffer().toString('latin1')]),
    );
    for (const key of keys)
      for (const [asset, text] of texts)
        if (text.includes(key)) for (const own of this.fixedHashesOf(asset)) keys.add(own);

    const pattern = new RegExp([...keys].join('|'), 'g');
    const rehashed = (text: string): string =>
      text.replace(pattern, (key) =>
        contentHash([key, ...salt].join()).slice(0, HASH_PREFIX_LENGTH),
      );
    const { RawSource } = compilation.compiler.webpack.sources;
    for (const [{ name }, text] of texts)
      if (text.search(pattern) >= 0)
        compilation.updateAsset(name, new RawSource(Buffer.from(rehashed(text), 'latin1')));
    for (const name of assets.map((asset) => asset.name))
      if (rehashed(name) !== name) compilation.renameAsset(name, rehashed(name));
  }

  /** The prefixes of those hashes in the asset's name that the bundler will not update. */
  private fixedHashesOf({ info }: Asset): string[] {
    return [
      ...toArray(info.chunkhash),
      ...(this.hasRealContentHash ? [] : toArray(info.contenthash)),
    ]
      .filter((hash) => hash.length >= HASH_PREFIX_LENGTH && /^[\w-]+$/.test(hash))
      .map((hash) => hash.slice(0, HASH_PREFIX_LENGTH));
  }
}
