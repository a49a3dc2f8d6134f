import type { PathKit, SkPath } from 'pathkit-wasm/bin/pathkit.js';
import { Pen, type Outline } from '../../font/outline.ts';
import { onceLoaded } from '../../base/timing/compute-once.ts';
import { platform } from '../../base/runtime/platform.ts';
import { segmentsOf } from './curves.ts';
import { GeometryFailure, type Geometry } from './geometry.ts';
import { orientByNesting } from './orient.ts';
import type { Subpath } from './path-data.ts';

const MOVE = 0;
const LINE = 1;
const QUAD = 2;
const CONIC = 3;
const CUBIC = 4;
const CLOSE = 5;
const OPERATIONS = { union: 'UNION', intersect: 'INTERSECT', subtract: 'DIFFERENCE' };

export interface StrokeStyle {
  width: number;
  cap: string;
  join: string;
  miterLimit: number;
}

export const loadSkia = onceLoaded(platform.loadPathKit);

function toPath(skia: PathKit, subpaths: Subpath[]): SkPath {
  return skia.FromCmds(
    subpaths.flatMap(({ points, closed }) => [
      [MOVE, points[0], points[1]],
      ...segmentsOf(points).map((segment) => [
        [LINE, QUAD, CUBIC][segment.length / 2 - 2],
        ...segment.slice(2),
      ]),
      ...(closed ? [[CLOSE]] : []),
    ]),
  );
}

function toOutline(path: SkPath): Outline {
  const pen = new Pen();
  let x = 0;
  let y = 0;
  for (const [verb, a, b, c, d, e, f] of path.toCmds()) {
    if (verb === MOVE) pen.moveTo((x = a), (y = b));
    else if (verb === LINE) pen.lineTo((x = a), (y = b));
    else if (verb === QUAD) pen.quadraticTo(a, b, (x = c), (y = d));
    else if (verb === CUBIC) pen.cubicTo(a, b, c, d, (x = e), (y = f));
    else if (verb === CONIC) {
      // Skia's conics are arcs of at most a quarter turn, which one cubic follows closely.
      const k = (4 * e) / (3 * (1 + e));
      pen.cubicTo(
        x + k * (a - x),
        y + k * (b - y),
        c + k * (a - c),
        d + k * (b - d),
        (x = c),
        (y = d),
      );
    }
  }
  return pen.outline;
}

/** The area that a stroke covers, by the non-zero rule. It is Chromium's own stroker. */
export function strokeOutline(skia: PathKit, subpaths: Subpath[], style: StrokeStyle): Outline {
  const path = toPath(skia, subpaths);
  const stroked = path.stroke({
    width: style.width,
    cap: skia.StrokeCap[style.cap.toUpperCase()],
    join: skia.StrokeJoin[style.join.toUpperCase()],
    miter_limit: style.miterLimit,
  });
  const outline = stroked ? toOutline(stroked) : [];
  path.delete();
  return outline;
}

/** Keeps curves, and so gives the fewest points, but can go wrong without saying so. */
export function skiaGeometry(skia: PathKit): Geometry<SkPath> {
  const paths: SkPath[] = [];
  const keep = (path: SkPath | null): SkPath => {
    if (!path) throw new GeometryFailure();
    paths.push(path);
    return path;
  };
  return {
    fill(outline, evenOdd) {
      const path = keep(
        toPath(
          skia,
          outline.map((points) => ({ points, closed: true })),
        ),
      );
      path.setFillType(skia.FillType[evenOdd ? 'EVENODD' : 'WINDING']);
      if (!path.simplify()) throw new GeometryFailure();
      return path;
    },
    combine: (a, operation, b) => keep(skia.MakeFromOp(a, b, skia.PathOp[OPERATIONS[operation]])),
    boxOf(path) {
      const { fLeft: xMin, fTop: yMin, fRight: xMax, fBottom: yMax } = path.getBounds();
      return xMax > xMin && yMax > yMin ? { xMin, yMin, xMax, yMax } : undefined;
    },
    outlineOf: (path) => orientByNesting(toOutline(path)),
    dispose: () => paths.forEach((path) => path.delete()),
  };
}
