// In: the text of an SVG file. Out: its outline in the em box, with warnings of what was lost.
import { IconweldError, messageOf } from '../base/errors/errors.ts';
import { pack, type DrawnGlyph } from '../font/drawn-glyph.ts';
import { signedArea, type Drawing, type Outline } from '../font/outline.ts';
import { lineAt } from '../base/text/strings.ts';
import { CREDIT, LIMITS, overLimit, SvgFault } from './faults.ts';
import { onPixelGrid, unitsPerEmFor } from './grid.ts';
import { layOut, type Layout } from './layout.ts';
import { parseOnePath } from './one-path.ts';
import { plainOutline } from './plain.ts';
import { strokedSymbol } from './strokes.ts';
import type { Traced } from './trace.ts';
import { viewportOf, type Viewport } from './viewport.ts';
import { parseSvg, type Element } from './xml.ts';
import { tightBox } from './geometry/curves.ts';

export interface SvgGlyph {
  /** The text of an SVG file. */
  svg: string;
  /** What messages call it, such as its path. */
  label: string;
  layout?: Layout;
  /** Keeps what lies outside the viewBox, as a font's glyphs may. */
  overflow?: boolean;
  /** Also gives its layers in their own colours. */
  colors?: boolean;
  /** A spacer: it may draw nothing, and is then an empty glyph of its width. */
  blank?: boolean;
}

const OWN_FILL = /fill\s*=\s*["'](?!currentColor)/i;

/** The picture as a browser draws it, as far as a glyph can hold it. */
export async function drawSvg({
  svg,
  label,
  layout = {},
  overflow,
  colors,
  blank,
}: SvgGlyph): Promise<Drawing> {
  const warnings = new Set<string>();
  try {
    if (svg.length > LIMITS.bytes) throw overLimit('bytes', LIMITS.bytes);
    const root = parseOnePath(svg) ?? parseSvg(svg);
    const viewport = viewportOf(root);
    const height = viewport?.viewBox[3] ?? 0;
    const traced =
      (colors && OWN_FILL.test(svg) ? undefined : tracePlain(root, viewport)) ??
      (await (
        await import('./trace.ts')
      ).trace(root, svg, !overflow, (what) => warnings.add(what), colors));
    if (layout.fit !== 'ink' && warnings.delete(CREDIT))
      warnings.add(`${CREDIT}, and set \`fit: 'ink'\` so that the icon fills its box`);
    const placed = overflow ? layout : onPixelGrid(layout, height);
    const isEmpty = traced.ink.length === 0 && !traced.tone;
    if (isEmpty && !blank) {
      const reasons = [...warnings].map((what) => `; ${what}`).join('');
      throw new SvgFault(
        `it draws nothing${reasons || '. Give it a visible shape inside its viewBox'}`,
        lineAt(svg, root.offset),
      );
    }
    return {
      unhinted: true,
      unitsPerEm: unitsPerEmFor(height, svg.includes('stroke-width')),
      warnings: [...warnings].map((what) => `${label}: ${what}.`),
      ...layOut(traced, isEmpty ? { fixedWidth: layout.fixedWidth } : placed),
    };
  } catch (cause) {
    // A part of the engine did not load, which is no fault of this file.
    if (cause instanceof IconweldError) throw cause;
    const reason =
      cause instanceof SvgFault
        ? cause.message
        : `it cannot be drawn (${messageOf(cause)}). Export it again`;
    throw new IconweldError(`${label}:${cause instanceof SvgFault ? cause.line : 1}: ${reason}.`, {
      cause,
    });
  }
}

/** The same picture as glyphs. */
export async function packSvg(source: SvgGlyph): Promise<DrawnGlyph> {
  const drawn = pack(await drawSvg(source), source.blank);
  if (drawn) return withStrokes(drawn, source);
  throw new IconweldError(
    `${source.label}:1: it draws nothing large enough to see. Enlarge it or mend its viewBox.`,
  );
}

/** The file's strokes stand for the glyph only if nothing was moved, lost or coloured. */
function withStrokes(drawn: DrawnGlyph, { svg, layout = {}, overflow }: SvgGlyph): DrawnGlyph {
  const isMoved = Object.values(layout).some((value) => value !== undefined);
  if (isMoved || overflow || drawn.warnings || drawn.tone || drawn.glyph.layers) return drawn;
  const strokes = strokedSymbol(svg);
  if (strokes) drawn.glyph.strokes = strokes;
  return drawn;
}

function tracePlain(root: Element, viewport?: Viewport): Traced | undefined {
  try {
    const ink = viewport && plainOutline(root, viewport);
    return viewport && ink && surelyDraws(ink) ? { advance: viewport.width, ink } : undefined;
  } catch {
    // The full method reports it, with its line.
    return undefined;
  }
}

/** Contours that have no area, or may cancel each other out, are for the full method to judge. */
function surelyDraws(ink: Outline): boolean {
  const PIXEL = 64;
  const areas = ink.map(signedArea);
  if (Math.abs(areas.reduce((a, b) => a + b, 0)) > PIXEL) return true;
  const boxes = new Set(
    ink.map((contour) =>
      Object.values(tightBox([contour]))
        .map(Math.round)
        .join(),
    ),
  );
  return boxes.size === ink.length && areas.some((area) => Math.abs(area) > PIXEL);
}
