import {
  ASCENT,
  controlBox,
  DESCENT,
  transformOutline,
  UNITS_PER_EM,
  type Box,
  type Drawing,
  type Matrix,
  type Outline,
} from '../font/outline.ts';
import { tightBox } from './geometry/curves.ts';
import type { Traced } from './trace.ts';

/** Where a picture goes in the em box. Lengths are in ems. */
export interface Layout {
  fit?: 'viewBox' | 'ink';
  padding?: number;
  align?: 'left' | 'center' | 'right';
  verticalAlign?: 'top' | 'middle' | 'bottom' | 'baseline';
  fixedWidth?: boolean | number;
  baselineOffset?: number;
}

/** From a picture's space, where y grows downwards, into the em box. `frame` stands for its viewBox. */
export function layOut(picture: Traced, layout: Layout, frame: Box = frameOf(picture)): Traced {
  const { advance } = picture;
  const { fit, align, verticalAlign, fixedWidth, baselineOffset = 0 } = layout;
  const padding = (layout.padding ?? 0) * UNITS_PER_EM;
  const inkBox = fit === 'ink' || align || verticalAlign ? tightBox(allOf(picture)) : frame;
  const box = fit === 'ink' ? inkBox : frame;
  const width = box.xMax - box.xMin;
  const height = box.yMax - box.yMin;

  const fixed = Number(fixedWidth ?? 0) * UNITS_PER_EM;
  // Fitted to its height alone, a minus sign would be many ems wide.
  const widest = fixed || (fit === 'ink' ? Math.max(advance, UNITS_PER_EM) : Infinity);
  const scale = Math.min(
    (UNITS_PER_EM - 2 * padding) / height,
    Math.max(1, widest - 2 * padding) / width,
  );
  const finalAdvance = fixed || scale * width + 2 * padding;

  // An alignment that is asked for places the ink; otherwise the fitted box is centred.
  const across = align ? inkBox : box;
  const down = verticalAlign ? inkBox : box;
  const x = {
    left: padding - scale * across.xMin,
    center: (finalAdvance - scale * (across.xMin + across.xMax)) / 2,
    right: finalAdvance - padding - scale * across.xMax,
  }[align ?? 'center'];
  const y = {
    top: ASCENT - padding + scale * down.yMin,
    middle: (ASCENT + DESCENT + scale * (down.yMin + down.yMax)) / 2,
    bottom: DESCENT + padding + scale * down.yMax,
    baseline: scale * down.yMax,
  }[verticalAlign ?? 'middle'];

  const matrix: Matrix = [scale, 0, 0, -scale, x, y + baselineOffset * UNITS_PER_EM];
  return transformed(picture, matrix, finalAdvance);
}

/** Lays out a font's glyph, which is in the em box already. */
export function layOutAgain(drawing: Drawing, layout: Layout): Drawing {
  const { fixedWidth } = layout;
  const picture = transformed(drawing, [1, 0, 0, -1, 0, ASCENT], drawing.advance);
  const frame = frameOf(picture);
  if (allOf(picture).length === 0) return { ...drawing, ...layOut(picture, { fixedWidth }) };
  if (fixedWidth) {
    // A glyph may reach past its own width, and a native toolkit cuts that off.
    const { xMin, xMax } = tightBox(allOf(picture));
    frame.xMin = Math.min(0, xMin);
    frame.xMax = Math.max(frame.xMax, xMax);
  }
  const moved = layOut(picture, layout, frame);
  // Off the grid that it was drawn for, hinting would only bend it.
  return extentOf(moved) === extentOf(drawing) ? drawing : { ...drawing, ...moved, unhinted: true };
}

function frameOf({ advance }: Traced): Box {
  return { xMin: 0, yMin: 0, xMax: advance, yMax: UNITS_PER_EM };
}

function allOf({ ink, tone, layers = [] }: Traced): Outline {
  return [ink, tone?.outline ?? [], ...layers.map(({ outline }) => outline)].flat();
}

function extentOf(picture: Traced): string {
  const lengths = [picture.advance, ...Object.values(controlBox(allOf(picture)))];
  return lengths.map((length) => Math.round(100 * length)).join();
}

function transformed({ ink, tone, layers }: Traced, matrix: Matrix, advance: number): Traced {
  return {
    advance,
    ink: transformOutline(ink, matrix),
    tone: tone && { ...tone, outline: transformOutline(tone.outline, matrix) },
    layers: layers?.map((layer) => ({
      ...layer,
      outline: transformOutline(layer.outline, matrix),
    })),
  };
}
