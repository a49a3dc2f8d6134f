// This folder reads and writes font bytes. In here: an sfnt. Out: its glyphs, by text, as outlines.
import type * as HarfBuzz from 'harfbuzzjs';
import { isMirrored } from '../base/text/code-points.ts';
import { ensure, onceLoaded } from '../base/timing/compute-once.ts';
import { platform } from '../base/runtime/platform.ts';
import {
  ASCENT,
  clockwise,
  DESCENT,
  MAX_TONE_OPACITY,
  Pen,
  transformOutline,
  UNITS_PER_EM,
  type Drawing,
  type Matrix,
  type Outline,
} from './outline.ts';
import { isCff } from './sfnt.ts';

interface Engine {
  hb: typeof HarfBuzz;
  buffer: HarfBuzz.Buffer;
  /** Hands a font's look-ups to `glyphAt`. */
  spy: { funcs: HarfBuzz.FontFuncs; glyphAt?(codePoint: number): number | undefined };
  trace(font: HarfBuzz.Font, glyph: number): Outline;
}

const MAX_UNITS_PER_EM = 4096;

const engine = onceLoaded(startEngine);

async function startEngine(): Promise<Engine> {
  const hb = await platform.loadHarfBuzz();
  let pen = new Pen();
  const callbacks = new hb.DrawFuncs();
  callbacks.setMoveToFunc((x, y) => pen.moveTo(x, y));
  callbacks.setLineToFunc((x, y) => pen.lineTo(x, y));
  callbacks.setQuadraticToFunc((x1, y1, x, y) => pen.quadraticTo(x1, y1, x, y));
  callbacks.setCubicToFunc((x1, y1, x2, y2, x, y) => pen.cubicTo(x1, y1, x2, y2, x, y));
  const spy: Engine['spy'] = { funcs: new hb.FontFuncs() };
  spy.funcs.setNominalGlyphFunc((_, codePoint) => spy.glyphAt?.(codePoint));
  return {
    hb,
    spy,
    buffer: new hb.Buffer(),
    trace(font, glyph) {
      pen = new Pen();
      font.drawGlyph(glyph, callbacks);
      return pen.outline;
    },
  };
}

/** Finds glyphs in a font and draws them into the em box. */
export class FontReader {
  readonly sfnt: Buffer;
  private variations = '{}';
  private readonly face: HarfBuzz.Face;
  private readonly font: HarfBuzz.Font;
  private readonly toEmBox: Matrix;
  private readonly palette: HarfBuzz.Color[] | undefined;
  private readonly engine: Engine;
  readonly unhinted: boolean;

  static async open(sfnt: Buffer): Promise<FontReader> {
    return new FontReader(await engine(), sfnt);
  }

  private constructor(started: Engine, sfnt: Buffer) {
    const { hb } = (this.engine = started);
    this.sfnt = sfnt;
    this.face = new hb.Face(new hb.Blob(sfnt));
    this.font = new hb.Font(this.face);
    this.unhinted = isCff(sfnt);
    this.palette = this.face.hasColorLayers() ? this.face.getColorPalettes()[0]?.colors : undefined;
    // Vendors put the baseline at different heights, but all centre icons on their line.
    const { ascender, descender } = this.font.hExtents();
    const scale = UNITS_PER_EM / this.face.upem;
    const lift = (ASCENT + DESCENT - scale * (ascender + descender)) / 2;
    // In whole 64ths of an em, so that edges stay on the pixel grid they were drawn for.
    this.toEmBox = [scale, 0, 0, scale, 0, 8 * Math.round(lift / 8)];
  }

  /** How far glyphs are raised to sit in the em box, in its units. */
  get lift(): number {
    return this.toEmBox[5];
  }

  codePoints(): number[] {
    return [...this.face.collectUnicodes()];
  }

  axes(): Record<string, { min: number; default: number; max: number }> {
    return this.face.getAxisInfos();
  }

  /** False also of a table so damaged that the shaper passes over it, as a browser's does. */
  applies(table: 'GSUB' | 'GPOS'): boolean {
    return this.face.getTableFeatureTags(table).length > 0;
  }

  glyphName(glyph: number): string {
    return this.font.glyphName(glyph);
  }

  /** True of a space or a ligature's letter, and false of a glyph that cannot be read. */
  isBlank(glyph: number): boolean {
    return this.font.glyphExtents(glyph)?.width === 0;
  }

  advanceInEms(glyph: number): number {
    return this.font.glyphHAdvance(glyph) / this.face.upem;
  }

  /** In the font's own units. */
  rawGlyph(glyph: number): { advance: number; path: string } {
    return { advance: this.font.glyphHAdvance(glyph), path: this.font.glyphToPath(glyph) };
  }

  /** Sets the axes for later calls. Those not named go back to their defaults. */
  vary(values: Record<string, number>): this {
    const wanted = JSON.stringify(values);
    if (wanted === this.variations) return this;
    this.variations = wanted;
    const { Variation } = this.engine.hb;
    this.font.setVariations(
      Object.entries(this.axes()).map(
        ([tag, axis]) => new Variation(tag, values[tag] ?? axis.default),
      ),
    );
    return this;
  }

  glyphAt(codePoint: number): number | undefined {
    return this.font.nominalGlyph(codePoint) || undefined;
  }

  /** The one glyph that a browser shows for this text: a ligature, or a character's final form. */
  glyphOf(text: string): number | undefined {
    const buffer = this.shapeWith(this.font, text);
    return buffer.getLength() === 1 ? buffer.getGlyphInfos()[0].codepoint || undefined : undefined;
  }

  /** Each glyph of a text, with its advances and offsets. */
  shape(text: string): { glyph: number; place: number[] }[] {
    const buffer = this.shapeWith(this.font, text);
    const positions = buffer.getGlyphPositions();
    return buffer.getGlyphInfos().map(({ codepoint }, index) => {
      const { xAdvance, yAdvance, xOffset, yOffset } = positions[index];
      return { glyph: codepoint, place: [xAdvance, yAdvance, xOffset, yOffset] };
    });
  }

  /** Every code point that the shaper looks up for these texts: it splits, joins and mirrors letters. */
  codePointsToShape(texts: string[], isRightToLeft = false): Set<number> {
    const glyphs = new Map<number, number | undefined>();
    const { spy } = this.engine;
    spy.glyphAt = (codePoint) => ensure(glyphs, codePoint, () => this.glyphAt(codePoint));
    const font = this.font.subFont();
    font.setFuncs(spy.funcs);
    for (const text of texts) this.shapeWith(font, text, isRightToLeft);
    spy.glyphAt = undefined;
    return new Set(glyphs.keys());
  }

  /** The font's other characters that right-to-left text draws in place of these, as `>` for `<`. */
  mirrorsOf(codePoints: number[]): number[] {
    const texts = codePoints.filter(isMirrored).map((one) => String.fromCodePoint(one));
    if (texts.length === 0) return [];
    return [...this.codePointsToShape(texts, true)].filter(
      (one) => isMirrored(one) && !codePoints.includes(one) && this.glyphAt(one) !== undefined,
    );
  }

  private shapeWith(font: HarfBuzz.Font, text: string, isRightToLeft = false): HarfBuzz.Buffer {
    const { hb, buffer } = this.engine;
    buffer.reset();
    buffer.addText(text);
    buffer.guessSegmentProperties();
    if (isRightToLeft) buffer.setDirection(hb.Direction.RTL);
    hb.shape(font, buffer);
    return buffer;
  }

  /** With `inColour`, a colour glyph keeps its layers. */
  draw(glyph: number, inColour = false): Drawing {
    const advance = this.font.glyphHAdvance(glyph) * this.toEmBox[0];
    const layers = this.palette ? this.face.getGlyphColorLayers(glyph) : [];
    const { unhinted } = this;
    const { upem } = this.face;
    // The baseline lies at an eighth of the em.
    const grid = [1, 2, 4, 8].map((times) => times * upem).find((units) => units % 8 === 0) ?? upem;
    const unitsPerEm = unhinted || grid > MAX_UNITS_PER_EM ? undefined : grid;
    const common = { advance, unhinted, unitsPerEm, exact: unitsPerEm !== undefined };
    if (layers.length === 0) return { ink: this.outlineOf(glyph), ...common };

    const drawing: Drawing = { ...common, ink: [] };
    for (const layer of layers) {
      const opacity = (this.palette?.[layer.colorIndex ?? -1]?.alpha ?? 255) / 255;
      const outline = clockwise(this.outlineOf(layer.glyph));
      if (opacity > MAX_TONE_OPACITY) drawing.ink.push(...outline);
      else (drawing.tone ??= { outline: [], opacity }).outline.push(...outline);
    }
    if (inColour) {
      drawing.layers = layers.map(({ glyph: own, colorIndex = -1 }) => {
        const { red, green, blue, alpha } = this.palette?.[colorIndex] ?? {};
        const channels = [red, green, blue, alpha].flatMap((channel) => channel ?? []);
        return {
          outline: this.outlineOf(own),
          colour: channels.length > 0 ? `#${Buffer.from(channels).toString('hex')}` : undefined,
        };
      });
      // The font's own plain outline was drawn for toolkits without colour.
      const plain = this.outlineOf(glyph);
      return plain.length > 0 ? { ...drawing, ink: plain } : drawing;
    }
    const colours = layers
      .map(({ colorIndex = -1 }) => this.palette?.[colorIndex])
      .map((one) => `${one?.red} ${one?.green} ${one?.blue}`);
    if (new Set(colours).size > 1)
      drawing.warnings = [
        'it has several colours, which became one. To keep them, give its source colors: true',
      ];
    return drawing;
  }

  private outlineOf(glyph: number): Outline {
    return transformOutline(this.engine.trace(this.font, glyph), this.toEmBox);
  }
}
