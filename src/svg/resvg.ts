import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { onceLoaded } from '../base/timing/compute-once.ts';
import { platform } from '../base/runtime/platform.ts';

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
export const loadRenderer = onceLoaded(async (): Promise<Renderer> => {
  await initWasm(await platform.readWasm('resvg'));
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
