import type { PathKit } from 'pathkit-wasm/bin/pathkit.js';
import { controlBox, UNITS_PER_EM, type Drawing, type Outline } from '../font/outline.ts';
import { checkComplexity, checker } from './check.ts';
import { colourLayers } from './paint/colour-layers.ts';
import { composite, type Arrangement, type Fill } from './paint/composite.ts';
import { rectangle } from './geometry/curves.ts';
import { SvgFault } from './faults.ts';
import { GeometryFailure, type Geometry } from './geometry/geometry.ts';
import { inOneInk, type Canvas } from './paint/one-ink.ts';
import { flattenPaints, markDefaults, WHITE } from './paint/paints.ts';
import { areaOf } from './paint/parts.ts';
import { prepare, type Warn } from './prepare/prepare.ts';
import { loadRenderer, type Renderer } from './resvg.ts';
import { buildScene, shapesOf, white } from './paint/scene.ts';
import { loadSkia, skiaGeometry } from './geometry/skia.ts';
import { viewportOf, type Viewport } from './viewport.ts';
import { parseSvg, serialize, type Element } from './xml.ts';

/** At 128 px. Past the first, the other method is tried; past the second, the user is told. */
const DOUBTFUL_PIXELS = 1;
const WRONG_PIXELS = 12;
/** Skia's time grows with the square of the points. */
const MAX_SKIA_POINTS = 6000;
/** Of a pixel at 64 px, in square font units. */
const PIXEL_AREA = 64;

/** Ink and tone in a box one em high, with y still downwards. */
export type Traced = Pick<Drawing, 'advance' | 'ink' | 'tone' | 'layers'>;

/** Any SVG: prepare, normalise, flatten the paints, stroke, combine, and check the result. */
export async function trace(
  root: Element,
  source: string,
  clip: boolean,
  warn: Warn,
  colors = false,
): Promise<Traced> {
  const [renderer, skia] = await Promise.all([loadRenderer(), loadSkia()]);
  const declared = viewportOf(root);
  const viewBox = declared?.viewBox ?? [0, 0, 300, 150];
  const alphaMasks = prepare(root, source, viewBox, warn);
  markDefaults(root);

  // resvg ignores a transform on the root, so the content moves into a group that has it.
  const { transform, ...attributes } = root.attributes;
  const children = transform ? [{ ...root, name: 'g', attributes: { transform } }] : root.children;
  const framed = (box: number[]): Element => ({
    ...root,
    children,
    attributes: {
      ...attributes,
      viewBox: box.join(' '),
      width: String(box[2]),
      height: String(box[3]),
    },
  });
  const viewport = declared ?? inkViewport(framed, renderer, warn);
  const normalised = parseSvg(renderer.normalize(serialize(framed(viewport.viewBox))));
  const paints = flattenPaints(normalised, alphaMasks);

  const scene = buildScene(normalised, paints, viewport.matrix, skia, warn);
  const shapes = shapesOf(scene);
  const points = checkComplexity(shapes);
  const { xMin, yMin, xMax, yMax } = controlBox(shapes.flatMap(({ outline }) => outline));
  const page = rectangle(0, 0, viewport.width, UNITS_PER_EM);
  if (clip && Math.max(-xMin, -yMin, xMax - viewport.width, yMax - UNITS_PER_EM) > 1) {
    scene.masks = [white(page)];
  }

  const wrongPixels = checker(
    normalised,
    shapes.map(({ paint }) => paint),
    viewport,
    renderer,
  );
  const fillsOf = (arrangement: Arrangement, report: Warn): Promise<Fill[]> =>
    bestOf(
      points <= MAX_SKIA_POINTS
        ? attempt(() => composite(scene, skiaGeometry(skia), arrangement))
        : undefined,
      (geometry) => composite(scene, geometry, arrangement),
      wrongPixels,
      report,
    );
  const layers = colors ? colourLayers(await fillsOf('stacked', warn), warn) : undefined;
  // Beside layers, the plain glyph is only for toolkits without colour.
  const warnOfInk: Warn = layers ? () => {} : warn;
  const visible = await fillsOf('visible', warnOfInk).catch((error: unknown) => {
    // Too many overlaps to cut apart are no reason to refuse an icon that has its layers.
    if (!layers || !(error instanceof SvgFault)) throw error;
    return [{ outline: layers.flatMap(({ outline }) => outline), paint: WHITE }];
  });
  if (visible.some(({ paint }) => paint.flattened)) warnOfInk('its gradient became one flat tone');
  const frame = controlBox(clip ? page : [...page, ...visible.flatMap(({ outline }) => outline)]);
  const canvas: Canvas = { frame, renderer, weld: (outlines) => weld(outlines, skia) };
  return { advance: viewport.width, layers, ...inOneInk(visible, canvas, warnOfInk) };
}

/** The union of outlines that do not overlap. Their area tells whether Skia found it. */
function weld(outlines: Outline[], skia: PathKit): Outline {
  const apart = outlines.flat();
  if (outlines.length < 2 || apart.flat().length / 3 > MAX_SKIA_POINTS) return apart;
  const scene = { children: outlines.map((outline) => white(outline)), opacity: 1, masks: [] };
  const joined = attempt(() => composite(scene, skiaGeometry(skia), 'visible'))?.[0]?.outline;
  return joined && Math.abs(areaOf(joined) - areaOf(apart)) < PIXEL_AREA ? joined : apart;
}

function inkViewport(framed: (box: number[]) => Element, renderer: Renderer, warn: Warn): Viewport {
  const box = renderer.bounds(serialize(framed([0, 0, 300, 150])));
  const viewport = box && box[2] > 0 && box[3] > 0 && viewportOf(framed(box));
  if (!viewport) throw new SvgFault('it has no viewBox and no size. Give it a viewBox');
  warn('it has no viewBox and no size, so it was fitted to its ink');
  return viewport;
}

function attempt(method: () => Fill[]): Fill[] | undefined {
  try {
    return method();
  } catch (error) {
    if (error instanceof GeometryFailure || error instanceof WebAssembly.RuntimeError)
      return undefined;
    throw error;
  }
}

async function bestOf(
  curved: Fill[] | undefined,
  paintWith: <Region>(geometry: Geometry<Region>) => Fill[],
  wrongPixels: (fills: Fill[]) => number,
  warn: Warn,
): Promise<Fill[]> {
  const curvedFaults = curved ? wrongPixels(curved) : Infinity;
  if (curved && curvedFaults <= DOUBTFUL_PIXELS) return curved;
  const { clipperGeometry } = await import('./geometry/clipper.ts');
  const polygons = paintWith(clipperGeometry);
  const polygonFaults = wrongPixels(polygons);
  if (Math.min(curvedFaults, polygonFaults) > WRONG_PIXELS) {
    warn(
      'its glyph differs from the file in places. Look at it in the gallery, and outline its strokes or merge its shapes',
    );
  }
  return curved && curvedFaults <= polygonFaults + DOUBTFUL_PIXELS ? curved : polygons;
}
