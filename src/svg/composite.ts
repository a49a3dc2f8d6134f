import type { Outline } from '../font/outline.ts';
import { ensure } from '../once.ts';
import { overLimit } from './faults.ts';
import type { Geometry } from './geometry.ts';
import type { Scene } from './scene.ts';

/** An area of one tone. `light` is its grey multiplied by its alpha. */
interface Layer<Region> {
  region: Region;
  alpha: number;
  light: number;
}

/** An area and how dark it is on white paper, from 0 to 1. No two overlap. */
export interface Tone {
  outline: Outline;
  darkness: number;
}

const FAINTEST = 0.02;
const MAX_OPERATIONS = 40_000;

/** Paints a scene as a browser would, with areas in place of pixels. */
export function composite<Region>(scene: Scene, geometry: Geometry<Region>): Tone[] {
  type Picture = Layer<Region>[];
  let operations = 0;
  const combine: Geometry<Region>['combine'] = (a, operation, b) => {
    if (++operations > MAX_OPERATIONS)
      throw overLimit('overlaps of different tones', MAX_OPERATIONS);
    return geometry.combine(a, operation, b);
  };
  const toneOf = ({ alpha, light }: Layer<Region>): string =>
    `${Math.round(alpha * 50)} ${Math.round(light * 50)}`;

  /** In halves, so that a thousand shapes take n log n. */
  const unite = (regions: Region[]): Region => {
    const half = regions.length >> 1;
    return half === 0
      ? regions[0]
      : combine(unite(regions.slice(0, half)), 'union', unite(regions.slice(half)));
  };

  const joinEqual = (picture: Picture): Picture => {
    const byTone = new Map<string, Picture>();
    for (const layer of picture) {
      if (layer.alpha >= FAINTEST) ensure(byTone, toneOf(layer), () => []).push(layer);
    }
    return [...byTone.values()].map((equal) => ({
      ...equal[0],
      region: unite(equal.map(({ region }) => region)),
    }));
  };

  const over = (below: Picture, top: Layer<Region>): Picture => {
    const result: Picture = [];
    let uncovered = top.region;
    for (const layer of below) {
      if (top.alpha === 1 && toneOf(layer) === toneOf(top)) {
        result.push(layer);
        continue;
      }
      result.push({ ...layer, region: combine(layer.region, 'subtract', top.region) });
      if (top.alpha === 1) continue;
      uncovered = combine(uncovered, 'subtract', layer.region);
      const region = combine(layer.region, 'intersect', top.region);
      if (geometry.outlineOf(region).length === 0) continue;
      const through = 1 - top.alpha;
      result.push({
        region,
        alpha: top.alpha + through * layer.alpha,
        light: top.light + through * layer.light,
      });
    }
    return joinEqual([...result, { ...top, region: uncovered }]);
  };

  const faded = (layer: Layer<Region>, factor: number, region = layer.region): Layer<Region> => ({
    region,
    alpha: layer.alpha * factor,
    light: layer.light * factor,
  });

  /** Layers in painting order, which may overlap. */
  const stack = (node: Scene): Picture => {
    if ('outline' in node) {
      return [
        {
          region: geometry.fill(node.outline, node.evenOdd),
          alpha: node.opacity,
          light: node.opacity * node.grey,
        },
      ];
    }
    const layers = node.children.flatMap(stack);
    if (node.opacity === 1 && node.masks.length === 0) return layers;
    let picture = flatten(layers).map((layer) => faded(layer, node.opacity));
    for (const mask of node.masks) {
      const windows = flatten(stack(mask)).filter(({ light }) => light >= FAINTEST);
      picture = joinEqual(
        picture.flatMap((layer) =>
          windows.map(({ region, light }) =>
            faded(layer, light, combine(layer.region, 'intersect', region)),
          ),
        ),
      );
    }
    return picture;
  };

  const flatten = (layers: Picture): Picture => {
    const runs: Picture[] = [];
    for (const layer of layers) {
      const run = runs.at(-1);
      if (run && layer.alpha === 1 && run[0].alpha === 1 && toneOf(run[0]) === toneOf(layer))
        run.push(layer);
      else runs.push([layer]);
    }
    return runs.flatMap(joinEqual).reduce(over, []);
  };

  try {
    return flatten(stack(scene))
      .filter(({ alpha, light }) => alpha - light >= FAINTEST)
      .map(({ region, alpha, light }) => ({
        outline: geometry.outlineOf(region),
        darkness: alpha - light,
      }))
      .filter(({ outline }) => outline.length > 0);
  } finally {
    geometry.dispose();
  }
}
