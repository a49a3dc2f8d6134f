import { parse } from 'node:path';
import type { VendorPlan } from '../../emit/plan.ts';
import { exactSubset, NEUTRAL_FAMILY } from '../../font/exact-subset.ts';
import { FontFile } from '../../font/font-file.ts';
import { contentHash } from '../../hash.ts';
import { ensure } from '../../once.ts';
import type { Cache } from '../cache/cache.ts';
import type { Options } from '../config/options.ts';
import type { VendorSelection } from '../select/vendor-selection.ts';
import { encodeFont } from './encode-font.ts';

/** The vendors' rules, with a subset in place of each font. A face with nothing to draw is left out. */
export async function planVendors(
  vendors: VendorSelection[],
  options: Options,
  cache: Cache,
): Promise<VendorPlan[]> {
  const plans: VendorPlan[] = [];
  for (const selection of vendors) {
    const { catalogue, group } = selection.source;
    const rules = selection.rules();
    const subsetOf = async (path: string): Promise<VendorPlan['rules'][number]['font']> => {
      const style = catalogue.styles.find((one) => catalogue.originalFile?.(one) === path);
      // A font of no style, as Font Awesome's for old code points, may have any of them.
      const wanted =
        style === undefined ? [...selection.texts.values()] : [selection.texts.get(style) ?? []];
      const texts = [...new Set(wanted.flatMap((some) => [...some]))].filter(Boolean).toSorted();
      if (texts.length === 0) return undefined;
      const file = new FontFile(path);
      const request = {
        texts,
        ligatures: selection.vendor.ligatures,
        axes: selection.vendor.axes,
        family: catalogue.license?.reservedFontNames ? NEUTRAL_FAMILY : undefined,
      };
      const key = contentHash(file.hash + JSON.stringify(request));
      const sfnt = await cache.through(key, async () => exactSubset(await file.reader(), request));
      return (
        sfnt && { original: path, files: await encodeFont(sfnt, parse(path).name, options, cache) }
      );
    };
    const fonts = new Map<string, ReturnType<typeof subsetOf>>();
    const resolved = await Promise.all(
      rules.map(async ({ font, ...rule }) => {
        if (font === undefined) return [rule];
        const subset = await ensure(fonts, font, () => subsetOf(font));
        return subset ? [{ ...rule, font: subset }] : [];
      }),
    );
    plans.push({ source: group, rules: resolved.flat() });
  }
  return plans;
}
