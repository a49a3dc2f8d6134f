import type { Asset, Compilation, Compiler, NormalModule } from 'webpack';
import { IconweldError } from '../../../base/errors/errors.ts';
import type { Session } from '../../bundle/session.ts';
import { warnOfOtherOrigin, type GuardShipping } from '../guard-doubts.ts';
import { isFontOrStylesheet, type BundleFiles } from '../bundle-files.ts';
import { removeUnreferencedFonts, hasInlinedFont, pathOf, wholeFonts } from './fonts.ts';
import { addGuardToEntries } from './guard.ts';
import { HashedNames, addInputsToFullHash } from './hashed-names.ts';
import { excludeSlicesFromWorkbox } from './workbox.ts';

/** The asset names of the subsets' fallback fonts. */
const wholeFontNames = new WeakMap<Compiler, string[]>();

const isDevServer = ({ watchMode, options }: Compiler): boolean =>
  watchMode && options.mode !== 'production';

/** Whether a framework runs this compiler beside a client's. The name decides, since the target may be an edge runtime. */
export function isServerCompiler({ options: { name = '', target } }: Compiler): boolean {
  return (
    /^(edge-)?server$/i.test(name) || (/\bserver\b/i.test(name) && /node/.test(String(target)))
  );
}

const runsOnServer = (compiler: Compiler): boolean =>
  isServerCompiler(compiler) || /node/.test(String(compiler.options.target));

function shippingOf(compiler: Compiler): GuardShipping {
  const { target, output, entry } = compiler.options;
  if (isServerCompiler(compiler) || /node|worker|electron-main/.test(String(target)))
    return 'server';
  const entries = typeof entry === 'function' ? [] : Object.values(entry);
  // Next assigns its client's entries to a variable.
  if ([output, ...entries].some(({ library }) => library && library.type !== 'assign'))
    return 'library';
  const isSheet = (request: string): boolean => /\.(css|less|s[ac]ss|styl)($|\?)/.test(request);
  return entries.length > 0 && entries.every((one) => one.import?.every(isSheet))
    ? 'css-entry'
    : 'sure';
}

/** Rspack has the same hooks. */
export function applyShrink(session: Session, compiler: Compiler): void {
  if (session.shrink && !isServerCompiler(compiler))
    addInputsToFullHash(session, compiler, () => !isDevServer(compiler));
  compiler.hooks.beforeCompile.tapPromise('iconweld', async () => {
    if (session.shrink && !runsOnServer(compiler))
      (await import('../server-modules.ts')).recordClientStart(session.root);
  });
  compiler.hooks.afterEmit.tapPromise('iconweld', async (compilation) => {
    if (!session.shrink || !runsOnServer(compiler) || isDevServer(compiler)) return;
    const { recordServerOutput } = await import('../project-texts.ts');
    recordServerOutput(session.root, compiler.outputPath, [...assetsByPath(compilation).keys()]);
  });
  const wholeNames = (compilation: Compilation): string[] => [
    ...(wholeFontNames.get(compiler) ?? []),
    ...compilation
      .getAssets()
      .flatMap(({ name, info }) =>
        /iconweld.*\.whole\.\w+($|\?)/.test(info.sourceFilename ?? '') ? name : [],
      ),
  ];
  excludeSlicesFromWorkbox(compiler, wholeNames, session.warn);
  compiler.hooks.thisCompilation.tap('iconweld', (compilation) =>
    compilation.hooks.processAssets.tapPromise(
      // Runs after minifying and source maps; before pages, integrity hashes and the final content hashes.
      // Rspack makes its pages and their hashes one stage sooner than webpack does.
      {
        name: 'iconweld',
        stage: compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE - 2,
      },
      async () => {
        try {
          if (session.mode.warnsOfWholeFonts && !isDevServer(compiler))
            await cut(session, compiler, compilation);
        } catch (error) {
          // Throwing here would end watch mode, so the error is added to the compilation.
          if (!(error instanceof IconweldError)) throw error;
          compilation.errors.push(new compiler.webpack.WebpackError(`[iconweld] ${error.message}`));
        }
      },
    ),
  );
}

async function checkServer(session: Session, compilation: Compilation): Promise<void> {
  const { moduleTexts, recordServerModules } = await import('../server-modules.ts');
  const { checkAgainstClient } = await import('../server-icons.ts');
  const { name, outputPath } = compilation.compiler;
  const server = `${name} ${outputPath}`;
  const ids = [...compilation.modules]
    .flatMap((one) => [one, ...((one as { modules?: NormalModule[] }).modules ?? [])])
    .flatMap((one) => (one as NormalModule).resource ?? []);
  const paths = recordServerModules(session.root, server, ids);
  await checkAgainstClient(session, server, () => moduleTexts(session.root, paths));
}

async function cut(session: Session, compiler: Compiler, compilation: Compilation): Promise<void> {
  const { warnOfWholeFonts } = await import('../whole-fonts.ts');
  if (session.shrink && runsOnServer(compiler)) await checkServer(session, compilation);
  if (isServerCompiler(compiler)) return;

  const assets = assetsByPath(compilation);
  const filesWhere = (isWanted: (path: string) => boolean): [string, Buffer][] =>
    [...assets].flatMap(([path, { source }]) => (isWanted(path) ? [[path, source.buffer()]] : []));
  const { publicPath } = compilation.outputOptions;
  const bundle = {
    files: new Map(filesWhere(isFontOrStylesheet)),
    scripts: filesWhere((path) => /\.([cm]?js|html)$/.test(path)).map(([path, data]) => ({
      path,
      text: String(data),
    })),
    publicPath: typeof publicPath === 'string' ? publicPath : undefined,
    guard: shippingOf(compiler),
    isHeldOffline: session.hasServiceWorker,
  };
  const edited = session.shrink ? await shrinkAssets(session, compilation, bundle) : [];
  await warnOfWholeFonts(session, bundle);
  new HashedNames(compilation).rehash(edited);
}

function assetsByPath(compilation: Compilation): Map<string, Asset> {
  return new Map(compilation.getAssets().map((asset) => [pathOf(asset.name), asset]));
}

/** Returns the names of the assets that it edited. */
async function shrinkAssets(
  session: Session,
  compilation: Compilation,
  bundle: BundleFiles,
): Promise<string[]> {
  const { cutBundle } = await import('../cut-bundle.ts');
  const { checkAgainstServers } = await import('../server-icons.ts');
  const { compiler } = compilation;
  const assets = assetsByPath(compilation);
  const names = new HashedNames(compilation);
  const sheets = new Map(
    [...bundle.files].filter(([path, data]) => /\.css$/i.test(path) && data.includes('@font-face')),
  );
  const withFixedNames = [...sheets.keys()]
    .flatMap((path) => assets.get(path) ?? [])
    .filter((asset) => !names.changesWithContent(asset));
  const before = [...sheets.values()];
  bundle.keepsInline = (path) => hasInlinedFont(compilation, sheets.get(path));
  const logger = compiler.getInfrastructureLogger('iconweld');
  const result = await cutBundle(session, bundle, withFixedNames.length === 0);
  const { written, summary } = result;
  for (const line of summary()) session.log(line, () => logger.info(line));
  if (!runsOnServer(compiler)) await checkAgainstServers(session, [result]);
  for (const { name } of withFixedNames.filter((asset) => names.isHashed(asset)))
    if (written.has(pathOf(name)))
      session.warn(
        `${name} keeps its hashed name when its icons change, so a visitor who cached it may lack a new one. Name it by [contenthash], with 8 characters or more.`,
      );

  const whole = wholeFonts(compilation, before, [...written.keys()]);
  for (const [path, data] of written) {
    const source = new compiler.webpack.sources.RawSource(data);
    const name = assets.get(path)?.name;
    if (name === undefined) compilation.emitAsset(path, source, { immutable: true });
    else compilation.updateAsset(name, source);
    bundle.files.set(path, data);
  }
  wholeFontNames.set(
    compiler,
    whole.map(({ name }) => name),
  );
  if (session.shrink?.prune) removeUnreferencedFonts(compilation, whole);
  const edited = [...written.keys()].flatMap((path) => assets.get(path)?.name ?? []);
  if (result.savings?.guard) warnOfOtherOrigin(session, bundle.publicPath);
  const needsGuard = result.savings?.guard && bundle.guard === 'sure';
  return needsGuard ? [...edited, ...addGuardToEntries(compilation)] : edited;
}
