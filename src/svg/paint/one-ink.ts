// This folder goes from a picture's paints to what a font can hold. In here: its visible regions.
// Out: ink and a second tone that keep its edges.
import {
  controlBox,
  MAX_TONE_OPACITY,
  type Box,
  type Drawing,
  type Outline,
} from '../../font/outline.ts';
import type { Fill } from './composite.ts';
import { HOLE, INK, levelsOf, TONE } from './levels.ts';
import { contrast, hexOf } from './paints.ts';
import { bordersOf, partsOf, type Part } from './parts.ts';
import type { Warn } from '../prepare/prepare.ts';
import type { Renderer } from '../resvg.ts';
import { shadingOf, type Edge } from './shades.ts';

type InkAndTone = Pick<Drawing, 'ink' | 'tone'>;

export interface Canvas {
  frame: Box;
  renderer: Renderer;
  /** Joins outlines that abut, between which a rasteriser might leave a seam. */
  weld(outlines: Outline[]): Outline;
}

/** In font units, of which a pixel at 64 px is 8. Less is where shapes only touch. */
const LEAST_LOST_LENGTH = 40;
const LEAST_AREA = 3 * 64;
/** A tone that stands for other colours must differ plainly from both page and ink. */
const PALEST_TONE = 0.2;
const DARKEST_TONE = 0.55;

/** Decides which of a picture's visible regions are ink, second tone and holes. */
export function inOneInk(fills: Fill[], canvas: Canvas, warn: Warn): InkAndTone {
  const isOneColour = fills.every(({ paint }) => contrast(paint.rgb, fills[0].paint.rgb) < 0.02);
  const solid = fills.filter(({ paint }) => paint.alpha > MAX_TONE_OPACITY);
  const pale = fills.filter((fill) => !solid.includes(fill));
  if (isOneColour && solid.length <= 1 && pale.length <= 1) {
    const tone = pale[0] && { outline: pale[0].outline, opacity: pale[0].paint.alpha };
    return { ink: solid[0]?.outline ?? [], tone };
  }

  const parts = fills.flatMap(partsOf);
  const shading = shadingOf(parts, bordersOf(parts, canvas.frame, canvas.renderer));
  const levels = levelsOf(shading);
  const [inks, tones] = [INK, TONE].map((level) =>
    parts.filter((part) => levels.get(part) === level),
  );
  const outlineOf = (some: Part[]): Outline =>
    canvas.weld(
      fills
        .map(({ paint }) => some.filter((part) => part.paint === paint))
        .filter(({ length }) => length > 0)
        .map((alike) => alike.flatMap(({ outline }) => outline)),
    );

  const shaded = tones.map((part) => ({ area: part.area, shade: shading.shades.get(part) ?? 0 }));
  const mean =
    shaded.reduce((sum, { area, shade }) => sum + area * shade, 0) /
    shaded.reduce((sum, { area }) => sum + area, 0);
  const notable = shaded.filter(({ area }) => area > LEAST_AREA).map(({ shade }) => shade);
  const isEven = Math.max(...notable) - Math.min(...notable) <= 0.1;
  const isGrey = tones.every(({ paint: { rgb } }) => Math.max(...rgb) - Math.min(...rgb) < 0.1);
  const isTrue = isEven && (isOneColour || isGrey) && mean > 0.05 && mean <= MAX_TONE_OPACITY;
  const opacity = isTrue ? mean : Math.min(DARKEST_TONE, Math.max(PALEST_TONE, mean));

  const lost = shading.edges.filter(({ a, b }) => levels.get(a) === (levels.get(b) ?? HOLE));
  const loss = describeLoss(lost, canvas.frame);
  if (isOneColour && (loss || !isEven)) {
    warn(`it has several part-transparent tones. They became one${loss ? `, and ${loss}` : ''}`);
  } else if (loss) {
    warn(
      `it has several colours, and in one ink ${loss}. Set \`colors: true\` to keep the colours`,
    );
  }
  return {
    ink: outlineOf(inks),
    tone: tones.length > 0 ? { outline: outlineOf(tones), opacity } : undefined,
  };
}

/** Names the smaller side of the plainest lost edge. */
function describeLoss(lost: Edge[], frame: Box): string | undefined {
  if (lost.reduce((sum, { length }) => sum + length, 0) < LEAST_LOST_LENGTH) return undefined;
  const { a, b } = lost.reduce((most, edge) =>
    edge.length * edge.contrast > most.length * most.contrast ? edge : most,
  );
  const [part, other] = b && b.area < a.area ? [b, a] : [a, b];
  return `its ${nameOf(part)} part ${placeOf(part, frame)} runs into ${other ? `the ${nameOf(other)} one beside it` : 'the page'}${lost.length > 1 ? ` (${lost.length} edges are lost)` : ''}`;
}

function nameOf({ paint: { rgb, alpha } }: Part): string {
  return alpha < 1 ? `${Math.round(100 * alpha)}% ${hexOf(rgb)}` : hexOf(rgb);
}

function placeOf({ outline }: Part, frame: Box): string {
  const { xMin, yMin, xMax, yMax } = controlBox(outline);
  const third = (middle: number, from: number, to: number): number =>
    Math.floor((3 * (middle - from)) / (to - from));
  const row = ['top', '', 'bottom'][third((yMin + yMax) / 2, frame.yMin, frame.yMax)];
  const column = ['left', '', 'right'][third((xMin + xMax) / 2, frame.xMin, frame.xMax)];
  return row || column ? `at the ${[row, column].filter(Boolean).join(' ')}` : 'in the middle';
}
