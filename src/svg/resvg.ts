import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as ResvgModule from '@resvg/resvg-wasm';
import { once } from '../once.ts';

export interface Renderer {
  /** The same picture with style sheets, `use`, shapes, markers and units resolved to paths. */
  normalize(svg: string): string;
  /** `x, y, width, height` of all that is drawn. */
  bounds(svg: string): number[] | undefined;
  /** RGBA on white. */
  pixels(svg: string): Uint8Array;
  png(svg: string): Uint8Array;
}

/** It runs in WebAssembly with no access to files, fonts or the network. */
export const loadRenderer = once(async (): Promise<Renderer> => {
  const require = createRequire(import.meta.url);
  const { initWasm, Resvg } = require('@resvg/resvg-wasm') as typeof ResvgModule;
  await initWasm(readFileSync(require.resolve('@resvg/resvg-wasm/index_bg.wasm'))).catch(
    (error: unknown) => {
      // Another user of the library in this process came first.
      if (!String(error).includes('Already initialized')) throw error;
    },
  );
  const freeing = <Held extends { free(): void }, Result>(
    held: Held,
    use: (held: Held) => Result,
  ): Result => {
    const result = use(held);
    held.free();
    return result;
  };
  const open = (svg: string): InstanceType<typeof Resvg> => new Resvg(svg, { background: '#fff' });
  return {
    normalize: (svg) => freeing(open(svg), (tree) => tree.toString()),
    bounds: (svg) =>
      freeing(open(svg), (tree) => {
        const box = tree.getBBox();
        return box && freeing(box, ({ x, y, width, height }) => [x, y, width, height]);
      }),
    pixels: (svg) => freeing(open(svg), (tree) => freeing(tree.render(), (image) => image.pixels)),
    png: (svg) => freeing(open(svg), (tree) => freeing(tree.render(), (image) => image.asPng())),
  };
});
