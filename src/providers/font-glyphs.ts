import { readFileSync } from 'node:fs';
import { IconweldError, messageOf } from '../base/errors/errors.ts';
import { codePointsByGlyph } from '../font/inventory.ts';
import { controlBox, UNITS_PER_EM } from '../font/outline.ts';
import { SvgFault } from '../svg/faults.ts';
import { parsePathData } from '../svg/geometry/path-data.ts';
import { descendants, parseSvg, type Element } from '../svg/xml.ts';
import { escapeMarkup } from '../base/text/strings.ts';
import { isOneCharacter } from '../base/text/code-points.ts';
import type { GlyphLayer, ProviderContext } from './contract.ts';
import { fontInventory } from './font-inventory.ts';
import { decodeSvg } from './svg-files.ts';

/** A glyph of an existing font, with everything that its name could come from. */
export interface ExistingGlyph {
  /** The characters and ligatures that draw it. */
  texts: string[];
  codePoint?: number;
  glyphName?: string;
  /** The glyph draws nothing: it is a space, a ligature's letter, a filler or a spacer. */
  isBlank: boolean;
  source: GlyphLayer['glyph'];
}

export function existingGlyphs(
  path: string,
  context: ProviderContext,
): Promise<ExistingGlyph[]> | ExistingGlyph[] {
  return /\.svg$/i.test(path) ? svgFontGlyphs(path) : binaryFontGlyphs(path, context);
}

async function binaryFontGlyphs(font: string, context: ProviderContext): Promise<ExistingGlyph[]> {
  const inventory = await fontInventory(font, context);
  const codePoints = codePointsByGlyph(inventory);
  const characters = [...inventory.glyphs].map(
    ([codePoint, glyph]) => [String.fromCodePoint(codePoint), glyph] as const,
  );
  const glyphs = new Map<number, ExistingGlyph>();
  for (const [text, id] of [...characters, ...inventory.ligatures]) {
    const codePoint = codePoints.get(id);
    const isBlank = inventory.blanks.has(id);
    const own = codePoint === undefined ? text : String.fromCodePoint(codePoint);
    const glyph: ExistingGlyph = glyphs.get(id) ?? {
      texts: [],
      codePoint,
      glyphName: inventory.glyphNames.get(id),
      isBlank,
      source: { font, text: own, blank: isBlank },
    };
    glyphs.set(id, glyph);
    glyph.texts.push(text);
  }
  glyphs.delete(0);
  return [...glyphs.values()];
}

/** Font tools write a filler glyph as a point, a line or a speck. */
function drawsNothing(pathData: string, em: number): boolean {
  try {
    const { xMin, yMin, xMax, yMax } = controlBox(
      parsePathData(pathData).map(({ points }) => points),
    );
    return xMax <= xMin || yMax <= yMin || Math.max(xMax - xMin, yMax - yMin) < em / UNITS_PER_EM;
  } catch {
    // If the icon is used, drawing it reports the error.
    return false;
  }
}

function svgFontGlyphs(path: string): ExistingGlyph[] {
  let font: Element | undefined;
  try {
    font = [...descendants(parseSvg(decodeSvg(readFileSync(path))))].find(
      ({ name }) => name === 'font',
    );
    if (!font) throw new SvgFault('it has no <font> element. For a single icon, use an SVG source');
  } catch (cause) {
    const line = cause instanceof SvgFault ? `:${cause.line}` : '';
    throw new IconweldError(`Cannot read the font ${path}${line}: ${messageOf(cause)}.`, { cause });
  }
  const face = font.children.find(({ name }) => name === 'font-face')?.attributes ?? {};
  const em = Number(face['units-per-em'] ?? 1000);
  // Some writers give the descent a sign and some do not.
  const descent = Math.abs(Number(face.descent ?? 0));
  const top = (Number(face.ascent ?? em - descent) - descent + em) / 2;

  const glyphs = new Map<string, ExistingGlyph>();
  for (const { name, attributes, children } of font.children) {
    const { d = '', unicode, 'glyph-name': glyphName } = attributes;
    if (name !== 'glyph' || !unicode || (!d.trim() && children.length > 0)) continue;
    const isBlank = drawsNothing(d, em);
    const advance = Number(attributes['horiz-adv-x'] ?? font.attributes['horiz-adv-x']) || em;
    const svg = `<svg viewBox="0 ${-top} ${advance} ${em}"><path transform="scale(1 -1)" d="${escapeMarkup(d)}"/></svg>`;
    const codePoint = isOneCharacter(unicode) ? unicode.codePointAt(0) : undefined;
    // An SVG font stores a ligature as a second element with the same outline as its icon.
    const sameOutline = glyphs.get(svg);
    const isSameIcon =
      sameOutline && !isBlank && (codePoint === undefined || sameOutline.codePoint === undefined);
    glyphs.set(sameOutline && !isSameIcon ? svg + unicode : svg, {
      texts: [...(isSameIcon ? sameOutline.texts : []), unicode],
      codePoint: codePoint ?? sameOutline?.codePoint,
      glyphName: isSameIcon && codePoint === undefined ? sameOutline.glyphName : glyphName,
      isBlank,
      source: { svg, label: `${path} (${glyphName ?? unicode})`, overflow: true, blank: isBlank },
    });
  }
  return [...glyphs.values()];
}
