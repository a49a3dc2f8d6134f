import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { IconweldError } from '../base/errors/errors.ts';
import { isInside } from '../base/disk/paths.ts';
import type { Watcher } from '../project/watcher.ts';
import type { Session } from './bundle/session.ts';
import { applyShrink, isServerCompiler } from './shrink/webpack/hooks.ts';
import { hasWorkbox } from './shrink/webpack/workbox.ts';

const NAME = 'iconweld';

/** Rspack has the same hooks. */
export function applyToCompiler(session: Session, compiler: Compiler): void {
  session.configure(compiler.context, {
    bundlerOutDir: compiler.options.output.path ?? join(compiler.context, 'dist'),
    canShrink: true,
    isSilent: isServerCompiler(compiler),
  });
  session.hasServiceWorker = hasWorkbox(compiler);
  applyShrink(session, compiler);
  // The app's own rule may inline small fonts, or all of them.
  compiler.options.module.rules.push({
    include: session.dir,
    test: /\.(iw-slice-[\da-f-]+|whole)\.\w+$/,
    type: 'asset/resource',
  });
  let failure: IconweldError | undefined;

  const build = async (): Promise<void> => {
    failure = undefined;
    const before = new Map(session.files.map(({ name, data }) => [name, data]));
    try {
      await session.build();
    } catch (error) {
      // Throwing here would end watch mode, so the error is added to the compilation.
      if (!(error instanceof IconweldError)) throw error;
      failure = error;
    }
    // The watcher has not seen these writes yet.
    const changed = session.files
      .filter(({ name, data }) => !before.get(name)?.equals(data))
      .map(({ name }) => join(session.dir, name));
    for (const path of changed) {
      compiler.fileTimestamps?.delete(path);
      compiler.inputFileSystem?.purge?.(path);
    }
    compiler.modifiedFiles &&= new Set([...compiler.modifiedFiles, ...changed]);
  };
  compiler.hooks.run.tapPromise(NAME, build);
  compiler.hooks.watchRun.tapPromise(NAME, build);

  // Otherwise webpack assumes that files in node_modules change only with a package's version.
  compiler.hooks.afterEnvironment.tap(NAME, () =>
    compiler.options.snapshot?.unmanagedPaths?.push(session.dir),
  );

  // Replace the request before it is resolved, or webpack would take `virtual:` for a URL scheme.
  compiler.hooks.normalModuleFactory.tap(NAME, (factory) =>
    factory.hooks.beforeResolve.tapPromise(NAME, async (data) => {
      const start = data.request.lastIndexOf('!') + 1;
      if (!session.isStylesheet(data.request.slice(start))) return;
      await session.onImport();
      data.request = data.request.slice(0, start) + session.stylesheet.replaceAll('#', '\0#');
    }),
  );

  compiler.hooks.afterCompile.tap(NAME, (compilation) => {
    if (compilation.compiler !== compiler) return;
    const { files, dirs } = session.dependencies;
    compilation.fileDependencies.addAll(files);
    compilation.contextDependencies.addAll(dirs);
  });
  // webpack's own watcher would walk all of node_modules to see a new file beside it.
  let watcher: Watcher | undefined;
  compiler.hooks.done.tapPromise(NAME, async () => {
    if (!compiler.watchMode || session.unwatchedDirs.length === 0) return;
    watcher ??= new (await import('../project/watcher.ts')).Watcher(
      () => compiler.watching?.invalidate(),
      (path) => isInside(compiler.outputPath, path),
      'add',
    );
    for (const dir of session.unwatchedDirs) watcher.add(dir);
    await watcher.ready;
  });
  compiler.hooks.watchClose.tap(NAME, () => {
    void watcher?.close();
    watcher = undefined;
  });
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    if (failure)
      compilation.errors.push(new compiler.webpack.WebpackError(`[iconweld] ${failure.message}`));
  });
}
