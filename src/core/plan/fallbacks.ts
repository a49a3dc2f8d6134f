// What stands behind the subset of a vendor's font: the whole font, and its slices. Only `fallback` loads this.
import type { EncodedFont } from '../emit/plan.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import type { Axes } from '../../font/subset.ts';
import { withFallback } from '../../shrink/edit/faces.ts';
import { behindSubset, type Behind } from '../../shrink/cut/cut-font.ts';
import type { Subset } from '../../shrink/cut/subset.ts';
import type { Slice } from '../../shrink/cut/slices.ts';
import { reasonOf, type IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import { sliceName } from '../../site/fonts/subset-name.ts';
import { codePointsOf } from '../../base/text/code-points.ts';
import type { Edit } from '../../base/text/edits.ts';
import type { Cache } from '../../base/cache/cache.ts';
import type { VendorSheets } from '../select/vendor-sheets.ts';

export class Fallbacks {
  private readonly found: VendorSheets;
  private readonly cache: Cache;
  private readonly shown: Set<number>;
  private readonly made = new Map<IconFont, Behind>();

  constructor(found: VendorSheets, cache: Cache) {
    this.found = found;
    this.cache = cache;
    this.shown = new Set(found.survey.sets.all.shown.map(({ text }) => codePointsOf(text)[0]));
  }

  async add(face: IconFace, axes: Axes, isSliced: boolean): Promise<void> {
    const { survey, files } = this.found;
    try {
      this.made.set(face.font, await behindSubset(survey.site, [face], axes, isSliced, this.cache));
    } catch (cause) {
      throw new IconweldError(
        `Cannot make the fallback of ${files.get(face.path)}: ${reasonOf(cause)}. Set "slices" or "fallback" to false.`,
        { cause },
      );
    }
  }

  /** The whole font with its source's axes fixed, where it has any. */
  fixedWhole(font: IconFont): Buffer | undefined {
    return this.made.get(font)?.whole;
  }

  sliceFiles(font: IconFont, stem: string): (EncodedFont & { id: string })[] {
    return this.slicesOf(font).map(({ id, data }) => ({
      id,
      format: 'woff2',
      name: sliceName(`${stem}.woff2`, id),
      query: '',
      data,
    }));
  }

  /** Adds the faces of the slices and of the subset after the vendor's own. */
  edits(icon: IconFace, subset: Subset): Edit[] {
    const { faces, uses } = this.found;
    const families = faces.icons.flatMap(({ font, face }) =>
      font === icon.font ? face.family : [],
    );
    // A vendor declares a font under its old names too, whose faces are not worth the slices' CSS.
    const used = families.filter((family) => uses.families.has(family));
    const isSliced = (used.length > 0 ? used : [families[0]]).includes(icon.face.family);
    return withFallback(icon.sheet.text, icon, subset, uses.symbols, {
      slices: isSliced ? this.slicesOf(icon.font) : [],
      shown: this.shown,
    });
  }

  private slicesOf(font: IconFont): Slice[] {
    return this.made.get(font)?.slices ?? [];
  }
}
