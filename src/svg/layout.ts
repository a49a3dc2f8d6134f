import { ASCENT, DESCENT, transformOutline, UNITS_PER_EM, type Matrix } from '../font/outline.ts';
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

export function layOut({ advance, ink, tone, layers }: Traced, layout: Layout): Traced {
  const { fit, align, verticalAlign, fixedWidth, baselineOffset = 0 } = layout;
  const padding = (layout.padding ?? 0) * UNITS_PER_EM;
  const frame = { xMin: 0, yMin: 0, xMax: advance, yMax: UNITS_PER_EM };
  const drawn = [ink, tone?.outline ?? [], ...(layers ?? []).map(({ outline }) => outline)];
  const inkBox = fit === 'ink' || align || verticalAlign ? tightBox(drawn.flat()) : frame;
  const box = fit === 'ink' ? inkBox : frame;
  const [width, height] = [box.xMax - box.xMin, box.yMax - box.yMin];

  const fixed = Number(fixedWidth ?? 0) * UNITS_PER_EM;
  // Fitted to its height alone, a minus sign would be many ems wide.
  const widest = fixed || (fit === 'ink' ? Math.max(advance, UNITS_PER_EM) : Infinity);
  const scale = Math.min(
    (UNITS_PER_EM - 2 * padding) / height,
    Math.max(1, widest - 2 * padding) / width,
  );
  const finalAdvance = fixed || scale * width + 2 * padding;

  // An alignment that is asked for places the ink; otherwise the fitted box is centred.
  const [across, down] = [align ? inkBox : box, verticalAlign ? inkBox : box];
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
  return {
    advance: finalAdvance,
    ink: transformOutline(ink, matrix),
    tone: tone && { ...tone, outline: transformOutline(tone.outline, matrix) },
    layers: layers?.map((layer) => ({
      ...layer,
      outline: transformOutline(layer.outline, matrix),
    })),
  };
}
