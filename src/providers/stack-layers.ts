// Combines the glyphs that a stylesheet stacks into one drawing.
import {
  ASCENT,
  clockwise,
  MAX_TONE_OPACITY,
  transformOutline,
  UNITS_PER_EM,
  type Drawing,
  type Outline,
} from '../font/outline.ts';
import { escapeMarkup } from '../base/text/strings.ts';
import type { GlyphLayer, LayeredGlyph } from './contract.ts';

interface Placed extends Pick<GlyphLayer, 'opacity' | 'colour'> {
  outline: Outline;
}

export async function stackLayers(
  { layers, label, colors }: LayeredGlyph,
  draw: (layer: GlyphLayer) => Promise<Drawing>,
): Promise<Drawing> {
  const drawings = await Promise.all(layers.map(draw));
  const placed: Placed[] = [];
  let end = 0;
  let advance = 0;
  for (const [at, { margin, isAbsolute, opacity, colour }] of layers.entries()) {
    const { ink, advance: width } = drawings[at];
    // The first layer's margin only spaces the icon from its neighbour.
    const start = isAbsolute || at === 0 ? 0 : end + margin * UNITS_PER_EM;
    if (!isAbsolute) end = start + width;
    advance = Math.max(advance, start + width);
    const outline = transformOutline(ink, [1, 0, 0, 1, start, 0]);
    if (ink.length > 0 && opacity > 0) placed.push({ outline, opacity, colour });
  }

  const toneLayers = placed.filter(({ opacity }) => opacity <= MAX_TONE_OPACITY);
  const colours = new Set(placed.map(({ colour }) => colour));
  const isOneInk = colours.size <= 1 && !(colors && placed[0]?.colour);
  if (isOneInk && toneLayers.length <= 1) {
    const { unhinted, unitsPerEm, exact } = drawings[0];
    const ink = placed.flatMap((layer) =>
      toneLayers.includes(layer) ? [] : clockwise(layer.outline),
    );
    return { advance, ink, tone: toneLayers[0], unhinted, unitsPerEm, exact };
  }
  // Let the SVG code decide which colours become ink, a second tone or holes.
  const { drawSvg } = await import('../svg/draw-svg.ts');
  return drawSvg({ svg: await svgOfLayers(placed, advance), label, overflow: true, colors });
}

export async function svgOfLayers(layers: Placed[], advance: number): Promise<string> {
  const { pathData } = await import('../svg/check.ts');
  const paths = layers.map(({ outline, opacity, colour = 'currentColor' }) => {
    const data = pathData(transformOutline(outline, [1, 0, 0, -1, 0, ASCENT]));
    return `<path style="fill:${escapeMarkup(colour)}" opacity="${opacity}" d="${data}"/>`;
  });
  return `<svg viewBox="0 0 ${advance} ${UNITS_PER_EM}" fill="currentColor">${paths.join('')}</svg>`;
}
