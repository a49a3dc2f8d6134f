import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { IconweldError } from '../errors.ts';
import type { Session } from './bundle/session.ts';

const NAME = 'iconweld';

/** Rspack has the same hooks. */
export function applyToCompiler(session: Session, compiler: Compiler): void {
  session.place(compiler.context);
  let fault: IconweldError | undefined;

  const build = async (): Promise<void> => {
    fault = undefined;
    const before = new Map(session.files.map(({ name, data }) => [name, data]));
    try {
      await session.build();
    } catch (error) {
      // Thrown from here, it would end a watch.
      if (!(error instanceof IconweldError)) throw error;
      fault = error;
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

  // webpack takes all else in node_modules to change only with a package's version.
  compiler.hooks.afterEnvironment.tap(NAME, () =>
    compiler.options.snapshot?.unmanagedPaths?.push(session.dir),
  );

  // Before resolving, where `virtual:` would count as a URL's scheme.
  compiler.hooks.normalModuleFactory.tap(NAME, (factory) =>
    factory.hooks.beforeResolve.tap(NAME, (data) => {
      const start = data.request.lastIndexOf('!') + 1;
      if (session.isStylesheet(data.request.slice(start)))
        data.request = data.request.slice(0, start) + session.stylesheet.replaceAll('#', '\0#');
    }),
  );

  compiler.hooks.afterCompile.tap(NAME, (compilation) => {
    if (compilation.compiler !== compiler) return;
    const { files, dirs } = session.dependencies;
    compilation.fileDependencies.addAll(files);
    compilation.contextDependencies.addAll(dirs);
  });
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    if (fault)
      compilation.errors.push(new compiler.webpack.WebpackError(`[iconweld] ${fault.message}`));
  });
}
