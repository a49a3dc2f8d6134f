import { readFileSync } from 'node:fs';
import type { Plugin, PluginBuild } from 'esbuild';
import type { PluginOptions } from './bundle/options.ts';
import { isInside } from '../base/disk/paths.ts';
import { messageOf } from '../base/errors/errors.ts';
import { pluginWith } from './plugin.ts';
import type { Session } from './bundle/session.ts';

function setUp(session: Session, build: PluginBuild): void {
  session.configure(build.initialOptions.absWorkingDir ?? '.');
  build.onStart(() =>
    session.build().catch((error: unknown) => ({ errors: [{ text: messageOf(error) }] })),
  );
  build.onResolve({ filter: /\.css(\?|$)|^material-/ }, ({ path }) => {
    if (!session.isStylesheet(path)) return undefined;
    const { files, dirs } = session.dependencies;
    return { path: session.stylesheet, watchFiles: files, watchDirs: dirs };
  });
  build.onLoad({ filter: /[/\\]iconweld[/\\]/ }, ({ path }) => {
    if (path === session.stylesheet) return { contents: session.bundle.css, loader: 'css' };
    return isInside(session.dir, path)
      ? { contents: readFileSync(path), loader: 'file' }
      : undefined;
  });
}

export default function iconweld(options?: PluginOptions): Plugin {
  return pluginWith((session) => [
    { esbuild: { setup: (build) => setUp(session, build as PluginBuild) } },
  ]).esbuild(options);
}
