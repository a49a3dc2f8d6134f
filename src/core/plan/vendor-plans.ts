// For `vendorClasses`: has the vendors' fonts cut, and makes output files and rules of the result.
import { parse } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Cache } from '../../base/cache/cache.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { codePointsOf } from '../../base/text/code-points.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { numbered } from '../../base/text/safe-name.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Axes } from '../../font/subset.ts';
import * as cutter from '../../shrink/vendor-fonts.ts';
import { usableUrls, type FontFace } from '../../site/css/stylesheet.ts';
import { reasonOf, type IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import { sliceName } from '../../site/fonts/subset-name.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { FontUses } from '../../site/uses/uses.ts';
import type { Options } from '../config/options.ts';
import type { Miss, VendorFont, VendorPlan } from '../emit/plan.ts';
import { vendorRulesOf, type OutputFace } from '../emit/stylesheets/vendor-rules.ts';
import type { VendorSheets } from '../select/vendor-sheets.ts';
import { encodeFont, wholeFont } from './encode-font.ts';

/** Without a subset where the app uses none of the font's icons. */
interface VendorCut extends Partial<cutter.CutFont> {
  output?: VendorFont;
}

export async function planVendors(
  found: VendorSheets,
  options: Options,
  cache: Cache,
): Promise<VendorPlan[]> {
  const named = await namedSlices(found, options, cache);
  const planner = new VendorPlanner(found, options, cache, named);
  const plans: VendorPlan[] = [];
  for (const [{ source, isStillLoaded, vendor }, sheets] of found.sheets) {
    const misses = await planner.cutFontsOf(sheets, vendor.axes ?? {});
    const css = sheets.map(({ text }) => text).join('');
    plans.push({
      source: source.group,
      rules: sheets.flatMap((sheet) => planner.rulesOf(sheet)),
      isStillLoaded,
      cssBytes: await cache.through(`gzip ${contentHash(css)}`, () => gzipSync(css).length),
      misses,
      keptRules: named.kept
        .filter(({ file }) => sheets.some(({ path }) => path === file))
        .map((kept) => ({ ...kept, file: parse(kept.file).base })),
    });
  }
  return plans;
}

async function namedSlices(
  found: VendorSheets,
  { fallback, slices }: Options,
  store: Cache,
): Promise<cutter.NamedSlices> {
  const vendorOf = new Map(
    [...found.sheets].flatMap(([{ vendor }, sheets]) =>
      sheets.map((sheet) => [sheet, vendor] as const),
    ),
  );
  const request = { ...found, isEditable: (sheet: Sheet) => vendorOf.has(sheet) };
  if (!fallback || !slices) return new cutter.NamedSlices(request);
  return cutter.NamedSlices.make(request, {
    isCut: (font) => hasUsedIcons(font, found.uses.fonts.get(font) as FontUses),
    axesOf: ({ sheet }) => vendorOf.get(sheet)?.axes ?? {},
    store,
  });
}

/** A blank character is only a spacer. */
function hasUsedIcons(font: IconFont, use: FontUses): boolean {
  return cutter
    .usedIcons(font, use)
    .some((text) => font.ligatures.has(text) || font.inked.includes(codePointsOf(text)[0]));
}

class VendorPlanner {
  private readonly named: cutter.NamedSlices;
  private readonly found: VendorSheets;
  private readonly options: Options;
  private readonly cache: Cache;
  private readonly faces: cutter.FacePlanner;
  private readonly cuts = new Map<IconFont, VendorCut>();
  private readonly stems = new Map<string, string>();
  /** Whole fonts and slices, so that each is one output however many faces name it. */
  private readonly fallbackFiles = new Map<string, VendorFont>();

  constructor(found: VendorSheets, options: Options, cache: Cache, named: cutter.NamedSlices) {
    this.named = named;
    this.found = found;
    this.options = options;
    this.cache = cache;
    this.faces = new cutter.FacePlanner(found.survey.sets, found.uses);
  }

  /** Returns what a missed icon costs in each font. */
  async cutFontsOf(sheets: Sheet[], axes: Axes): Promise<Miss[]> {
    const misses: Miss[] = [];
    for (const { sheet, font, path } of this.found.faces.icons) {
      if (!sheets.includes(sheet) || this.cuts.has(font)) continue;
      const { subset, fallback } = await this.cut(font, axes);
      if (!subset && !fallback) continue;
      const named = this.named.slicesOfFont(font);
      misses.push({
        font: parse(path).base,
        ...(fallback && { bytes: cutter.bytesOfMiss(font, fallback, named) }),
        slices: (fallback?.slices.length ?? 0) + named.length,
      });
    }
    return misses;
  }

  rulesOf(sheet: Sheet): VendorPlan['rules'] {
    const pruned = cutter.withoutUnusedRules(sheet.css, (name) => this.found.uses.unused.has(name));
    const edits = [...pruned, ...this.named.editsOf(sheet)];
    return vendorRulesOf(sheet.css, edits, (face) => this.outputFacesOf(sheet, face));
  }

  private async cut(font: IconFont, axes: Axes): Promise<VendorCut> {
    const { options, cache, found } = this;
    const faces = found.faces.icons.filter((face) => face.font === font);
    const original = this.fileOf(faces[0].path);
    const use = found.uses.fonts.get(font) as FontUses;
    const cut: VendorCut = { faces };
    const more = cutter.charactersToKeep(font, use, this.named);
    if (hasUsedIcons(font, use)) {
      cut.subset = await cutter.cutSubset(faces, use, axes, cache, more).catch((cause: unknown) => {
        throw new IconweldError(`Cannot cut the font ${original}: ${reasonOf(cause)}.`, { cause });
      });
      const files = await encodeFont(cut.subset.sfnt, this.stemOf(faces[0].path), options, cache);
      cut.output = { files, original, isIdle: !use.isDownloaded && !use.isUsedAsLigature };
    }
    if (cut.subset ? use.onMiss === 'fallback' : options.fallback) {
      const choices = {
        axes,
        isSliced: options.slices && Boolean(cut.subset) && !more,
        store: cache,
      };
      cut.fallback = await cutter.cutFallback(found.survey.site, faces, choices).catch((cause) => {
        throw new IconweldError(
          `Cannot make the fallback of ${original}: ${reasonOf(cause)}. Set "slices" or "fallback" to false.`,
          { cause },
        );
      });
    }
    this.cuts.set(font, cut);
    return cut;
  }

  /** What replaces one of the vendor's faces. Undefined where it stays as it is written. */
  private outputFacesOf(sheet: Sheet, face: FontFace): OutputFace[] | undefined {
    const { survey, faces } = this.found;
    const icon = faces.icons.find((one) => one.sheet === sheet && one.face === face);
    if (icon) return this.facesOfIconFont(icon);
    const urls = usableUrls(face).map(({ url }) => url);
    const path = urls.map((url) => survey.addresses.resolve(url, sheet.base).path).find(Boolean);
    if (path !== undefined) return [{ font: this.whole(path), descriptors: [] }];
    return urls.every((url) => /^([a-z]+:|\/)/i.test(url)) ? undefined : [];
  }

  private facesOfIconFont(icon: IconFace): OutputFace[] {
    const { faces, subset, fallback, output } = this.cuts.get(icon.font) ?? {};
    const { path } = icon;
    const whole = (): VendorFont => this.whole(path, fallback?.fixedWhole);
    const planned = faces && subset ? this.faces.facesOf(icon, { faces, subset, fallback }) : [];
    if (planned.length === 0 && fallback) planned.push({ file: 'whole', descriptors: [] });
    planned.push(...this.named.slicesOf(icon).map(cutter.faceOfNamedSlice));
    const fontOf = ({ file }: cutter.CutFace): VendorFont => {
      if (file === 'subset') return output as VendorFont;
      if (file === 'whole') return whole();
      const name = sliceName(`${this.stemOf(path)}.woff2`, file.id);
      return ensure(this.fallbackFiles, name, () => ({
        files: [{ format: 'woff2', name, query: '', data: file.data }],
        original: this.fileOf(path),
        isWhole: true,
        // No other font can draw a class's name.
        sliceOf: 'family' in file ? undefined : whole(),
      }));
    };
    const { fontDisplay } = this.options;
    // A fallback is loaded late by design, so the option applies only to the subset.
    const descriptorsOf = ({ file, descriptors }: cutter.CutFace): OutputFace['descriptors'] =>
      file === 'subset' && fontDisplay
        ? [...descriptors, ['font-display', fontDisplay]]
        : descriptors;
    return planned.map((face) => ({ font: fontOf(face), descriptors: descriptorsOf(face) }));
  }

  private whole(path: string, fixedWhole?: Buffer): VendorFont {
    return ensure(this.fallbackFiles, path, () => {
      const data = fixedWhole ?? this.found.survey.site.bytes(path);
      const files = [wholeFont(data, `${this.stemOf(path)}.whole`, this.options)];
      return { files, original: this.fileOf(path), isWhole: true };
    });
  }

  private fileOf(path: string): string {
    return this.found.files.get(path) as string;
  }

  /** Two versions of a font have the same file name, so the second gets a number. */
  private stemOf(path: string): string {
    return ensure(this.stems, path, () =>
      numbered(parse(path).name, (stem) => [...this.stems.values()].includes(stem)),
    );
  }
}
