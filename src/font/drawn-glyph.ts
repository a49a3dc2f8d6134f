import { toGlyph, type Glyph } from './glyph.ts';
import type { Drawing } from './outline.ts';

export interface DrawnGlyph {
  glyph: Glyph;
  tone?: { glyph: Glyph; opacity: number };
  unhinted: boolean;
  warnings?: string[];
}

/** A drawing's ink, second tone and colours as glyphs. Undefined where it is too small to see. */
export function pack(drawing: Drawing, mayBeBlank = false): DrawnGlyph | undefined {
  const { unhinted, warnings } = drawing;
  const layers = (drawing.layers ?? [])
    .map(({ outline, colour }) => ({ glyph: toGlyph(outline, drawing), colour }))
    .filter(({ glyph }) => glyph.data.length > 0);
  // A second tone is a glyph of its own, which would be drawn over the colours.
  const tone = layers.length > 0 ? undefined : drawing.tone;
  const ink =
    drawing.ink.length > 0 || tone
      ? drawing.ink
      : (drawing.tone?.outline ?? drawing.layers?.[0]?.outline ?? []);
  const drawn: DrawnGlyph = { glyph: toGlyph(ink, drawing), unhinted };
  if (layers.length > 0) drawn.glyph.layers = layers;
  const pale = tone && {
    glyph: toGlyph(tone.outline, drawing),
    opacity: Number(tone.opacity.toFixed(2)),
  };
  if (pale?.glyph.data.length) drawn.tone = pale;
  if (warnings?.length) drawn.warnings = warnings;
  return mayBeBlank || drawn.glyph.data.length > 0 || drawn.tone || layers.length > 0
    ? drawn
    : undefined;
}
