import { IconweldError, messageOf } from '../errors.ts';
import { signedArea, type Drawing } from '../font/outline.ts';
import { lineAt } from '../text.ts';
import { LIMITS, overLimit, SvgFault } from './faults.ts';
import { layOut, type Layout } from './layout.ts';
import { plainOutline } from './plain.ts';
import type { Traced } from './trace.ts';
import { viewportOf } from './viewport.ts';
import { parseSvg, type Element } from './xml.ts';

export interface SvgGlyph {
  /** The text of an SVG file. */
  svg: string;
  /** What messages call it, such as its path. */
  label: string;
  layout?: Layout;
  /** Keeps what lies outside the viewBox, as a font's glyphs may. */
  overflow?: boolean;
}

/** The picture as a browser draws it, as far as a glyph can hold it. */
export async function drawSvg({ svg, label, layout = {}, overflow }: SvgGlyph): Promise<Drawing> {
  const warnings = new Set<string>();
  try {
    if (svg.length > LIMITS.bytes) throw overLimit('bytes', LIMITS.bytes);
    const root = parseSvg(svg);
    const traced =
      tracePlain(root) ??
      (await (
        await import('./trace.ts')
      ).trace(root, svg, !overflow, (what) => warnings.add(what)));
    if (traced.ink.length === 0 && !traced.tone) {
      const reasons = [...warnings].map((what) => `; ${what}`).join('');
      throw new SvgFault(
        `it draws nothing${reasons || '. Give it a visible shape inside its viewBox'}`,
        lineAt(svg, root.offset),
      );
    }
    return {
      ...layOut(traced, layout),
      unhinted: true,
      warnings: [...warnings].map((what) => `${label}: ${what}.`),
    };
  } catch (cause) {
    const reason =
      cause instanceof SvgFault
        ? cause.message
        : `it cannot be drawn (${messageOf(cause)}). Export it again`;
    throw new IconweldError(`${label}:${cause instanceof SvgFault ? cause.line : 1}: ${reason}.`, {
      cause,
    });
  }
}

function tracePlain(root: Element): Traced | undefined {
  const viewport = viewportOf(root);
  try {
    const ink = viewport && plainOutline(root, viewport);
    // Contours that cancel out, or have no area, are for the full method to judge.
    const area = ink?.reduce((sum, contour) => sum + signedArea(contour), 0) ?? 0;
    return viewport && ink && Math.abs(area) > 64 ? { advance: viewport.width, ink } : undefined;
  } catch {
    // The full method reports it, with its line.
    return undefined;
  }
}
