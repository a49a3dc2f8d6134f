/** The box that every icon is drawn in: y grows upwards from the baseline. */
export const UNITS_PER_EM = 512;
export const ASCENT = 448;
export const DESCENT = ASCENT - UNITS_PER_EM;

export const ON_CURVE = 0;
export const QUADRATIC = 1;
export const CUBIC = 2;

/**
 * A closed contour as flat `x, y, kind` triples. Control points at the end lead back to the first
 * point. Flat numbers, since a whole icon set has over a million points.
 */
export type Contour = number[];

/** Contours filled by the non-zero rule. */
export type Outline = Contour[];

/** One fill of an icon in its own colours. */
export interface ColourLayer {
  outline: Outline;
  /** `#rrggbbaa`. Absent for `currentColor`, which a font can only give at full opacity. */
  colour?: string;
}

/** One style of one icon, in the em box. */
export interface Drawing {
  advance: number;
  ink: Outline;
  /** The grid that suits it, where that is not the em box's. */
  unitsPerEm?: number;
  /** It comes from a TrueType font, and its points lie on that grid. */
  exact?: boolean;
  /** The paler layer of a two-tone icon. */
  tone?: { outline: Outline; opacity: number };
  /** With `colors`: its fills from the bottom up. `ink` and `tone` are then for toolkits without colour. */
  layers?: ColourLayer[];
  /**
   * The original (CFF or SVG) is shown unhinted. Chromium on Linux autohints TrueType, which moves
   * thin strokes by up to two pixels, unless the CSS asks for geometric precision.
   */
  unhinted: boolean;
  /** What could not be drawn as the source has it. */
  warnings?: string[];
}

/** Above this opacity a layer is ink; up to it, the second tone. */
export const MAX_TONE_OPACITY = 0.8;

export interface Box {
  xMin: number;
  yMin: number;
  xMax: number;
  yMax: number;
}

/** Collects path commands into an outline. */
export class Pen {
  readonly outline: Outline = [];
  private contour: Contour = [];

  moveTo(x: number, y: number): void {
    this.contour = [x, y, ON_CURVE];
    this.outline.push(this.contour);
  }

  lineTo(x: number, y: number): void {
    this.contour.push(x, y, ON_CURVE);
  }

  quadraticTo(x1: number, y1: number, x: number, y: number): void {
    this.contour.push(x1, y1, QUADRATIC, x, y, ON_CURVE);
  }

  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    this.contour.push(x1, y1, CUBIC, x2, y2, CUBIC, x, y, ON_CURVE);
  }
}

/** `[a, b, c, d, e, f]`, as in SVG's `matrix()`. */
export type Matrix = readonly [number, number, number, number, number, number];

export function transformOutline(outline: Outline, [a, b, c, d, e, f]: Matrix): Outline {
  return outline.map((contour) => {
    const moved = contour.slice();
    for (let i = 0; i < contour.length; i += 3) {
      moved[i] = a * contour[i] + c * contour[i + 1] + e;
      moved[i + 1] = b * contour[i] + d * contour[i + 1] + f;
    }
    return moved;
  });
}

/** The box around all points, control points too. */
export function controlBox(outline: Outline): Box {
  let xMin = Infinity;
  let yMin = Infinity;
  let xMax = -Infinity;
  let yMax = -Infinity;
  for (const contour of outline) {
    for (let i = 0; i < contour.length; i += 3) {
      xMin = Math.min(xMin, contour[i]);
      xMax = Math.max(xMax, contour[i]);
      yMin = Math.min(yMin, contour[i + 1]);
      yMax = Math.max(yMax, contour[i + 1]);
    }
  }
  return { xMin, yMin, xMax, yMax };
}

/** Of the polygon through all points; positive when it runs anticlockwise. */
export function signedArea(contour: Contour): number {
  let sum = 0;
  for (let i = 0, j = contour.length - 3; i < contour.length; j = i, i += 3) {
    sum += contour[j] * contour[i + 1] - contour[i] * contour[j + 1];
  }
  return sum / 2;
}

/** The same contour from the same first point, run the other way. */
export function reverseContour(contour: Contour): Contour {
  const reversed = contour.slice(0, 3);
  for (let i = contour.length - 3; i > 0; i -= 3) {
    reversed.push(contour[i], contour[i + 1], contour[i + 2]);
  }
  return reversed;
}

/** Turns an outline as a whole, which keeps its holes, so that its ink lies to the right. */
export function clockwise(outline: Outline): Outline {
  const area = outline.reduce((sum, contour) => sum + signedArea(contour), 0);
  return area > 0 ? outline.map(reverseContour) : outline;
}

/** SVG path data of TrueType contours, whose on-curve points may be implied. */
export function quadraticPathData(outline: Outline): string {
  let data = '';
  for (const contour of outline) {
    const { length } = contour;
    const landing = (i: number, before: number): string =>
      contour[i + 2] === ON_CURVE
        ? `${contour[i]} ${contour[i + 1]}`
        : `${(contour[i] + contour[before]) / 2} ${(contour[i + 1] + contour[before + 1]) / 2}`;
    const last = length - 3;
    data += `M${contour[last + 2] === ON_CURVE ? landing(last, 0) : landing(0, last)}`;
    for (let i = 0, before = last; i < length; before = i, i += 3) {
      const point = `${contour[i]} ${contour[i + 1]}`;
      if (contour[i + 2] !== ON_CURVE) data += `Q${point} ${landing((i + 3) % length, i)}`;
      else if (contour[before + 2] === ON_CURVE) data += `L${point}`;
    }
    data += 'Z';
  }
  return data;
}
