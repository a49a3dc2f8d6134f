import { transformOutline, UNITS_PER_EM, type Box, type Outline } from '../../font/outline.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { overLimit } from '../faults.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { lightness, type Paint, type Rgb } from './paints.ts';
import type { Scene } from './scene.ts';

/** An area of one paint. */
export interface Fill {
  outline: Outline;
  paint: Paint;
}

/**
 * `visible` gives the finished picture, with one fill for each colour, and no two overlap.
 * `stacked` gives fills from the bottom up, cut apart only under group opacity or a soft mask.
 */
export type Arrangement = 'visible' | 'stacked';

interface Layer<Region> {
  region: Region;
  box: Box;
  paint: Paint;
  /** The same for paints that count as one. */
  key: string;
}

const FAINTEST = 0.02;
const MAX_OPERATIONS = 40_000;
/** How far hidden paint stays from a mask's edge: a pixel at 32 px. */
const RIM = UNITS_PER_EM / 32;
/** Paints are one when they round alike to this many steps. Fewer make fewer regions. */
const STEPS: Record<Arrangement, number> = { visible: 50, stacked: 255 };

function blend(top: Paint, below: Paint): Paint {
  const alpha = below.alpha === 1 ? 1 : top.alpha + (1 - top.alpha) * below.alpha;
  const mix = (a: number, b: number): number => b + ((a - b) * top.alpha) / alpha;
  return {
    rgb: top.rgb.map((channel, i) => mix(channel, below.rgb[i])) as Rgb,
    alpha,
    current: mix(top.current, below.current),
    flattened: top.flattened || below.flattened,
  };
}

function areApart(a: Box, b: Box): boolean {
  return a.xMax <= b.xMin || b.xMax <= a.xMin || a.yMax <= b.yMin || b.yMax <= a.yMin;
}

/** How much a mask of this paint lets through. */
function clearness({ rgb, alpha }: Paint): number {
  const share = alpha * lightness(rgb);
  return share > 1 - FAINTEST ? 1 : share;
}

/** Paints a scene as a browser would, with areas in place of pixels. */
export function composite<Region>(
  scene: Scene,
  geometry: Geometry<Region>,
  arrangement: Arrangement,
): Fill[] {
  type Picture = Layer<Region>[];
  let operations = 0;
  const combine: Geometry<Region>['combine'] = (a, operation, b) => {
    if (++operations > MAX_OPERATIONS)
      throw overLimit('overlaps of different tones', MAX_OPERATIONS);
    return geometry.combine(a, operation, b);
  };
  const keyOf = ({ rgb, alpha, current, flattened }: Paint): string =>
    [alpha, ...[...rgb, current].map((value) => value * alpha), Number(flattened)]
      .map((value) => Math.round(value * STEPS[arrangement]))
      .join();

  /** No layer, where there would be nothing to see. */
  const layerOf = (region: Region, paint: Paint): Picture => {
    const box = paint.alpha >= FAINTEST && geometry.boxOf(region);
    return box ? [{ region, box, paint, key: keyOf(paint) }] : [];
  };

  /** In halves, so that a thousand shapes take n log n. */
  const unite = (regions: Region[]): Region => {
    const half = regions.length >> 1;
    return half === 0
      ? regions[0]
      : combine(unite(regions.slice(0, half)), 'union', unite(regions.slice(half)));
  };

  const join = (equal: Picture): Picture =>
    equal.length === 1 ? equal : layerOf(unite(equal.map(({ region }) => region)), equal[0].paint);

  const joinEqual = (picture: Picture): Picture => {
    const byPaint = new Map<string, Picture>();
    for (const layer of picture) ensure(byPaint, layer.key, () => []).push(layer);
    return [...byPaint.values()].flatMap(join);
  };

  /** Joins opaque layers of one paint that follow each other. */
  const joinRuns = (layers: Picture): Picture => {
    const runs: Picture[] = [];
    for (const layer of layers) {
      const run = runs.at(-1);
      if (run?.[0].paint.alpha === 1 && layer.paint.alpha === 1 && run[0].key === layer.key)
        run.push(layer);
      else runs.push([layer]);
    }
    return runs.flatMap(join);
  };

  const over = (below: Picture, top: Layer<Region>): Picture => {
    const isOpaque = top.paint.alpha === 1;
    const result: Picture = [];
    let uncovered = top.region;
    for (const layer of below) {
      if (areApart(layer.box, top.box) || (isOpaque && layer.key === top.key)) {
        result.push(layer);
        continue;
      }
      result.push(...layerOf(combine(layer.region, 'subtract', top.region), layer.paint));
      if (isOpaque) continue;
      uncovered = combine(uncovered, 'subtract', layer.region);
      const both = combine(layer.region, 'intersect', top.region);
      if (geometry.outlineOf(both).length > 0)
        result.push(...layerOf(both, blend(top.paint, layer.paint)));
    }
    return joinEqual([...result, ...layerOf(uncovered, top.paint)]);
  };

  const flatten = (layers: Picture): Picture => joinRuns(layers).reduce(over, []);

  /** Scaled about its middle. Any shape would leave the picture as it is, and this suits convex ones. */
  const lessRim = ({ region, box }: Layer<Region>): Region => {
    const [x, y] = [box.xMax - box.xMin, box.yMax - box.yMin].map((size) =>
      Math.max(0.5, 1 - (2 * RIM) / size),
    );
    const dx = ((1 - x) * (box.xMin + box.xMax)) / 2;
    const dy = ((1 - y) * (box.yMin + box.yMax)) / 2;
    return geometry.fill(transformOutline(geometry.outlineOf(region), [x, 0, 0, y, dx, dy]), false);
  };

  /** A font smooths the edge of each layer, so that covered paint would show along a mask's edge. */
  const withoutFringe = (layers: Picture, window: Layer<Region>): Picture => {
    const isCut = ({ region }: Layer<Region>): boolean =>
      geometry.boxOf(combine(region, 'subtract', window.region)) !== undefined;
    const cut = new Set(layers.length > 1 ? layers.filter(isCut) : []);
    if (cut.size < 2) return layers;
    const inner = lessRim(window);
    let cover: Region | undefined;
    const fromTop = layers.toReversed().flatMap((layer) => {
      if (!cut.has(layer)) return layer;
      const rest = cover ? layerOf(combine(layer.region, 'subtract', cover), layer.paint) : layer;
      if (layer.paint.alpha < 1) return rest;
      const rim = combine(layer.region, 'subtract', inner);
      cover = cover ? combine(cover, 'union', rim) : rim;
      return rest;
    });
    return fromTop.toReversed();
  };

  const masked = (layers: Picture, mask: Scene): Picture => {
    const windows = flatten(stack(mask)).filter(({ paint }) => clearness(paint) >= FAINTEST);
    const isHard = windows.every(({ paint }) => clearness(paint) === 1);
    const content = isHard ? joinRuns(layers) : flatten(layers);
    const mayFringe = isHard && arrangement === 'stacked' && 'isMask' in mask && mask.isMask;
    return (mayFringe ? windows.reduce(withoutFringe, content) : content).flatMap(
      ({ region, box, paint }) =>
        windows
          .filter((window) => !areApart(box, window.box))
          .flatMap((window) =>
            layerOf(combine(region, 'intersect', window.region), {
              ...paint,
              alpha: paint.alpha * clearness(window.paint),
              flattened: paint.flattened || window.paint.flattened,
            }),
          ),
    );
  };

  /** Layers in painting order, which may overlap. */
  const stack = (node: Scene): Picture => {
    if ('outline' in node) return layerOf(geometry.fill(node.outline, node.evenOdd), node.paint);
    const layers = node.children.flatMap(stack);
    const faded =
      node.opacity === 1
        ? layers
        : flatten(layers).flatMap(({ region, paint }) =>
            layerOf(region, { ...paint, alpha: paint.alpha * node.opacity }),
          );
    return node.masks.reduce(masked, faded);
  };

  try {
    return (arrangement === 'visible' ? flatten : joinRuns)(stack(scene))
      .map(({ region, paint }) => ({ outline: geometry.outlineOf(region), paint }))
      .filter(({ outline }) => outline.length > 0);
  } finally {
    geometry.dispose();
  }
}
