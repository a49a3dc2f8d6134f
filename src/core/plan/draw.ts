import type { VendorPlan } from '../emit/plan.ts';
import { fontsOf } from '../emit/webfonts.ts';
import type { Selection } from '../select/select.ts';
import { asVendorsDraw, layoutKey, placed, variableFontWarning } from './place-glyphs.ts';
import { SecondThread } from './second-thread.ts';
import type { Workspace } from './workspace.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { pack, type DrawnGlyph } from '../../font/drawn-glyph.ts';
import { OversizedGlyphError } from '../../font/glyph.ts';
import type { Drawing } from '../../font/outline.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import type { FontGlyph, GlyphLayer, GlyphSource, LayeredGlyph } from '../../providers/contract.ts';
import type { Cache } from '../../base/cache/cache.ts';
import { FontFile } from '../../font/font-file.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import type { Selected } from '../select/listed-icons.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import type { SvgGlyph } from '../../svg/draw-svg.ts';
import { unicodeLabel } from '../../base/text/code-points.ts';

export interface DrawnVariant extends DrawnGlyph {
  style: string;
  /** A cache key that covers everything the drawing depends on. */
  key: string;
  variable?: FontGlyph;
}

export interface Drawn extends Selected {
  variants: DrawnVariant[];
}

/** Turns glyph sources into TrueType glyphs, reading and decoding each font once. */
export class Drawer {
  private readonly fonts = new Map<string, FontFile>();
  private readonly cache: Cache;
  private readonly thread: SecondThread | undefined;

  constructor(cache: Cache, thread?: SecondThread) {
    this.thread = thread;
    this.cache = cache;
  }

  /**
   * Returns undefined if the source has no such glyph, or if the glyph is empty and not marked
   * `blank`.
   */
  async draw(source: GlyphSource, style: string): Promise<DrawnVariant | undefined> {
    if ('layers' in source) return this.drawLayered(source, style);
    return 'svg' in source ? this.drawSvg(source, style) : this.drawFromFont(source, style);
  }

  /**
   * Starts opening the fonts of each source's last icon, so that other threads decompress them in
   * parallel.
   */
  openFonts(selection: Selected[]): void {
    for (const { icon, styles } of new Map(selection.map((one) => [one.source, one])).values()) {
      // Errors are ignored here, since drawing hits them again and reports them.
      void Promise.allSettled(
        styles.map(async (style) => {
          const source = icon.glyph(style);
          if ('font' in source) await this.fontOf(source).reader();
        }),
      );
    }
  }

  private fontOf({ font }: FontGlyph): FontFile {
    return ensure(this.fonts, font, () => new FontFile(font));
  }

  private async drawLayered(
    source: LayeredGlyph,
    style: string,
  ): Promise<DrawnVariant | undefined> {
    const layers = source.layers.map(({ glyph, ...look }) => [
      'svg' in glyph ? glyph.svg : `${this.fontOf(glyph).hash} ${glyph.text}`,
      look,
    ]);
    const key = contentHash(JSON.stringify([layers, source.colors]) + layoutKey(source.layout));
    const drawn = await this.cache.through(`${key} ${source.label}`, async () => {
      const { stackLayers } = await import('../../providers/stack-layers.ts');
      const stacked = await stackLayers(source, (layer) => this.drawLayer(layer));
      return pack(await placed(stacked, source.layout));
    });
    return drawn && variantOf(drawn, style, key);
  }

  private async drawLayer({ glyph }: GlyphLayer): Promise<Drawing> {
    if ('svg' in glyph) return (await loadSvgCode()).drawSvg(glyph);
    const reader = (await this.fontOf(glyph).reader()).vary({});
    const id = reader.glyphOf(glyph.text);
    if (id !== undefined) return reader.draw(id);
    const character = unicodeLabel(glyph.text.codePointAt(0) ?? 0);
    throw new IconweldError(`${glyph.font} has no single glyph for the layer ${character}.`);
  }

  private async drawSvg(source: SvgGlyph, style: string): Promise<DrawnVariant> {
    const key = contentHash(
      JSON.stringify([source.layout, source.overflow, source.colors, source.blank]) + source.svg,
    );
    const drawn = await this.cache.through(
      `${key} ${source.label}`,
      async () => (await this.thread?.take(source)) ?? (await loadSvgCode()).packSvg(source),
    );
    return variantOf(drawn, style, key);
  }

  private async drawFromFont(source: FontGlyph, style: string): Promise<DrawnVariant | undefined> {
    const font = this.fontOf(source);
    const axes = Object.entries(source.axes ?? {});
    const pinned = axes.filter((entry): entry is [string, number] => typeof entry[1] === 'number');
    const variable = pinned.length < axes.length ? source : undefined;
    const layout = variable ? undefined : source.layout;
    const key = `${font.hash} ${source.text}${source.axes ? JSON.stringify(source.axes) : ''}${source.colors ? ' in colour' : ''}${source.blank ? ' or blank' : ''}${layoutKey(layout)}`;
    const drawn = await this.cache.through(key, async () => {
      const reader = (await font.reader()).vary(Object.fromEntries(pinned));
      const glyph = reader.glyphOf(source.text);
      return glyph === undefined
        ? undefined
        : pack(await placed(reader.draw(glyph, source.colors), layout), source.blank);
    });
    const warnings = variable?.layout
      ? [variableFontWarning(variable)]
      : drawn?.warnings?.map(
          (what) => `${source.font}, ${unicodeLabel(source.text.codePointAt(0) ?? 0)}: ${what}.`,
        );
    return drawn && variantOf(drawn, style, key, warnings, variable);
  }
}

/**
 * Copies field by field. V8 gives each object that starts with a spread its own hidden class, and
 * one such object per icon added a tenth to a build's peak memory.
 */
function variantOf(
  drawn: DrawnGlyph,
  style: string,
  key: string,
  warnings = drawn.warnings,
  variable?: FontGlyph,
): DrawnVariant {
  const { glyph, tone, unhinted } = drawn;
  return { glyph, tone, unhinted, warnings, style, key, variable };
}

const loadSvgCode = once(() => import('../../svg/draw-svg.ts'));

export interface Drawings {
  icons: Drawn[];
  /** The vendors' rules and their cut fonts, under `vendorClasses`. */
  vendors: VendorPlan[];
}

/** Draws the selected icons, and throws if any error has been reported so far. */
export async function draw(
  selection: Selection,
  { job, cache, reporter }: Workspace,
): Promise<Drawings> {
  const vendors = selection.vendorSheets
    ? await (
        await import('./vendor-plans.ts')
      ).planVendors(selection.vendorSheets, job.options, cache)
    : [];
  const selected = [
    ...selection.icons,
    ...selection.vendors.flatMap((vendor) => asVendorsDraw(vendor.selected, reporter)),
  ];
  const thread = cache.isEmpty ? SecondThread.start(selected) : undefined;
  const icons = await drawAll(selected, cache, thread, reporter, job.onProgress).finally(() =>
    thread?.stop(),
  );
  reporter.throwFaults();
  const isEmpty =
    icons.length === 0 && fontsOf({ faces: [], vendors }).every(({ isWhole }) => isWhole);
  if (isEmpty && !job.mayBeEmpty) {
    const advice =
      job.sources.length === 0 ? ' "sources" is empty: add an icon with iconweld add fa:NAME.' : '';
    const fonts = selection.vendors.map(({ source }) => source.catalogue.packageInfo).join(' or ');
    const outcome =
      fontsOf({ faces: [], vendors }).length > 0 ? 'its font stays whole' : 'nothing is written';
    reporter.miss(
      fonts
        ? `No scanned file shows an icon of ${fonts}, so ${outcome}. Add the files that have its icons to "scan", or list them in "icons". If the app has another icon font, name its stylesheet in a source: { "provider": "css", "stylesheets": ["FILE"] }.`
        : `There is no valid icon name, so nothing is written.${advice}`,
      job.options.strict,
    );
    reporter.throwFaults();
  }
  return { icons, vendors };
}

async function drawAll(
  selection: Selected[],
  cache: Cache,
  thread: SecondThread | undefined,
  reporter: Reporter,
  onProgress?: (done: number, total: number) => void,
): Promise<Drawn[]> {
  const drawer = new Drawer(cache, thread);
  if (cache.isEmpty) drawer.openFonts(selection);
  const drawn: Drawn[] = [];
  for (const [index, selected] of selection.entries()) {
    onProgress?.(index, selection.length);
    const { icon, source, styles } = selected;
    const variants: DrawnVariant[] = [];
    try {
      for (const style of styles) {
        const offered = style === styles[0] ? thread?.offered.get(selected) : undefined;
        const variant = await drawer.draw(offered ?? icon.glyph(style), style);
        if (variant) variants.push(variant);
        for (const warning of variant?.warnings ?? []) reporter.warn(warning);
      }
    } catch (error) {
      const failed = { sourceIndex: source.index, asked: selected.asked };
      if (error instanceof OversizedGlyphError)
        reporter.fault(
          `"${selected.asked}" of ${source.catalogue.packageInfo}: ${error.message}.`,
          failed,
        );
      else if (error instanceof IconweldError) reporter.fault(error.message, failed);
      else throw error;
      continue;
    }
    if (variants.length > 0) drawn.push({ variants, ...selected });
    if (variants.length === 0 || (selected.explicit && variants.length < styles.length)) {
      const missing = styles.filter(
        (style) => !variants.some((variant) => variant.style === style),
      );
      const outcome =
        variants.length > 0 ? `Its ${variants[0].style} style stands in` : 'It is left out';
      reporter.miss(
        `${source.catalogue.packageInfo} lists "${selected.asked}" but has no drawing of it ` +
          `(${missing.join(', ')}). ${outcome}.`,
        source.strict && selected.explicit && variants.length === 0,
      );
    }
  }
  return drawn;
}
