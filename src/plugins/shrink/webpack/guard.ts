// How the guard's script gets into a build of webpack or Rspack, once the cut has shown that a font needs it.
import type { Chunk, Compilation, Module, NormalModule } from 'webpack';
import { realPath } from '../../../base/disk/paths.ts';
import { assetPath, readAsset } from '../../../base/runtime/own-package.ts';
import { pathOf } from './fonts.ts';

const MAP_COMMENT_OR_END = /\n\/\/# sourceMappingURL=.*\s*$|$/;

/** The script goes after an entry's code, so that its source map still holds. Returns the edited assets' names. */
export function addGuardToEntries(compilation: Compilation): string[] {
  const { RawSource } = compilation.compiler.webpack.sources;
  const script = readAsset('dist/guard.js')
    .replace(/^"use strict";/, '')
    .trim();
  const names = [...compilation.entrypoints.values()]
    .filter(({ chunks }) => !chunks.some((chunk) => importsGuard(compilation, chunk)))
    .flatMap((entry) => [...entry.getEntrypointChunk().files])
    .filter((name) => /\.[cm]?js$/.test(pathOf(name)));
  for (const name of names)
    compilation.updateAsset(name, (source) => {
      const code = source.source().toString();
      return new RawSource(code.replace(MAP_COMMENT_OR_END, (end) => `\n;${script}${end}`));
    });
  return names;
}

function importsGuard({ chunkGraph }: Compilation, chunk: Chunk): boolean {
  const path = realPath(assetPath('dist/guard.js'));
  return chunkGraph
    .getChunkModules(chunk)
    .flatMap((one) => [one, ...((one as { modules?: Module[] }).modules ?? [])])
    .some((one) => (one as NormalModule).resource === path);
}
