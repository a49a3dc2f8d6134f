import { decodeGlyph } from '../../font/glyf.ts';
import { ASCENT, quadraticPathData, transformOutline, UNITS_PER_EM } from '../../font/outline.ts';
import type { Glyph } from '../../font/glyph.ts';

export interface Layers {
  glyph: Glyph;
  tone?: { glyph: Glyph; opacity: number };
}

export function pathData({ data, unitsPerEm }: Glyph): string {
  const top = (ASCENT * unitsPerEm) / UNITS_PER_EM;
  return quadraticPathData(transformOutline(decodeGlyph(data).contours, [1, 0, 0, -1, 0, top]));
}

export function viewBoxOf({ glyph }: Layers): string {
  return `0 0 ${glyph.advance} ${glyph.unitsPerEm}`;
}

export function pathsOf({ glyph, tone }: Layers, dataOf = pathData): string {
  if (glyph.layers) {
    const paths = glyph.layers.map(({ glyph: layer, colour }) => {
      const alpha = Number.parseInt(colour?.slice(7) ?? 'ff', 16) / 255;
      const opacity = alpha < 1 ? ` fill-opacity="${Number(alpha.toFixed(3))}"` : '';
      return `<path${colour ? ` fill="${colour.slice(0, 7)}"` : ''}${opacity} d="${dataOf(layer)}"/>`;
    });
    return paths.join('');
  }
  const secondTone = tone ? `<path opacity="${tone.opacity}" d="${dataOf(tone.glyph)}"/>` : '';
  return `${secondTone}<path d="${dataOf(glyph)}"/>`;
}

/** A preview of the glyph, `size` pixels high, with a margin for outlines that overflow its box. */
export function glyphPicture(layers: Layers, size: number): string {
  const { advance, unitsPerEm } = layers.glyph;
  const side = Math.max(advance, unitsPerEm) + unitsPerEm / 4;
  const viewBox = `${(advance - side) / 2} ${(unitsPerEm - side) / 2} ${side} ${side}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}" viewBox="${viewBox}">${pathsOf(layers)}</svg>`;
}

/** The glyph as the font has it. */
export function glyphSvg(layers: Layers): string {
  const attributes = `xmlns="http://www.w3.org/2000/svg" viewBox="${viewBoxOf(layers)}"`;
  return `<svg ${attributes} fill="currentColor">${pathsOf(layers)}</svg>`;
}
