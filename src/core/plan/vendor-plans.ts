// Has shrink's engine cut the vendors' fonts and stylesheets, and names the files for the output.
import { parse } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Miss, VendorFont, VendorPlan } from '../emit/plan.ts';
import { vendorRulesOf } from '../emit/stylesheets/vendor-rules.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { numbered } from '../../base/text/safe-name.ts';
import { readStylesheet, usableUrls } from '../../site/css/stylesheet.ts';
import { codePointsFor, cutSfnt, type Subset } from '../../shrink/cut/subset.ts';
import { spellersOf } from '../../shrink/cut/cut.ts';
import { reasonOf, type IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import { isSliceName, isSubsetName } from '../../site/fonts/subset-name.ts';
import { fileNameOf } from '../../site/addresses.ts';
import type { Sheet } from '../../site/sheet.ts';
import { withoutUnusedRules } from '../../shrink/edit/prune.ts';
import { applyEdits } from '../../base/text/edits.ts';
import { codePointsOf } from '../../base/text/code-points.ts';
import { compareText } from '../../base/text/strings.ts';
import type { Cache } from '../../base/cache/cache.ts';
import type { Options } from '../config/options.ts';
import type { VendorIcons } from '../select/vendor-icons.ts';
import type { VendorSheets } from '../select/vendor-sheets.ts';
import { encodeFont, wholeFont } from './encode-font.ts';

interface Cut {
  subset: Subset;
  output: VendorFont;
  /** The whole font stands behind it. */
  fallback: boolean;
}

export async function planStandIns(
  found: VendorSheets,
  options: Options,
  cache: Cache,
): Promise<VendorPlan[]> {
  const { survey, uses } = found;
  const stems = new Map<string, string>();
  const cuts = new Map<IconFont, Cut | undefined>();
  const wholes = new Map<string, VendorFont>();
  const fallbacks = options.fallback
    ? new (await import('./fallbacks.ts')).Fallbacks(found, cache)
    : undefined;
  const fileOf = (path: string): string => found.files.get(path) as string;
  // Two versions of a font have the same file name.
  const stemOf = (path: string): string =>
    ensure(stems, path, () =>
      numbered(parse(path).name, (stem) => [...stems.values()].includes(stem)),
    );

  const cut = async (face: IconFace, owner: VendorIcons): Promise<Cut | undefined> => {
    const { font, path } = face;
    const use = uses.fonts.get(font);
    const icons = [...(use?.texts.keys() ?? [])].filter((text) => !font.letters.has(text));
    // A blank character is only a spacer.
    const draws = (text: string): boolean =>
      font.ligatures.has(text) || font.inked.includes(codePointsOf(text)[0]);
    if (!use || !icons.some(draws)) return undefined;
    const texts = [
      ...new Set([...use.texts.keys(), ...(use.isSpelt ? spellersOf(font, use) : [])]),
    ].toSorted(compareText);
    const { axes = {} } = owner.vendor;
    const key = contentHash(survey.site.bytes(path)) + JSON.stringify([texts, axes, use.isSpelt]);
    const sfnt = await cache.through(contentHash(key), () =>
      cutSfnt([face], texts, axes).catch((cause: unknown) => {
        throw new IconweldError(`Cannot cut the font ${fileOf(path)}: ${reasonOf(cause)}.`, {
          cause,
        });
      }),
    );
    const files = await encodeFont(sfnt, stemOf(path), options, cache);
    return {
      subset: {
        data: sfnt,
        codePoints: codePointsFor(font, texts),
      },
      output: { files, original: fileOf(path), isIdle: !use.isDownloaded && !use.isSpelt },
      fallback: options.fallback && !use.isSpelt,
    };
  };

  const whole = (path: string, font?: IconFont): VendorFont =>
    ensure(wholes, path, () => {
      const data = (font && fallbacks?.fixedWhole(font)) ?? survey.site.bytes(path);
      const files = [wholeFont(data, `${stemOf(path)}.whole`, options)];
      return { files, original: fileOf(path), isWhole: true };
    });

  const sliced = new Map<string, Map<string, VendorFont>>();
  /** By their ids. */
  const slicesOf = ({ path, font }: IconFace): Map<string, VendorFont> =>
    ensure(sliced, path, () => {
      const files = fallbacks?.sliceFiles(font, stemOf(path)) ?? [];
      return new Map(
        files.map(({ id, ...file }) => [
          id,
          { files: [file], original: fileOf(path), isWhole: true, sliceOf: whole(path, font) },
        ]),
      );
    });

  const missOf = (face: IconFace): Miss => {
    const font = parse(face.path).base;
    if (!fallbacks || cuts.get(face.font)?.fallback === false) return { font, slices: 0 };
    const slices = [...slicesOf(face).values()];
    const loaded = slices.length > 0 ? slices : [whole(face.path, face.font)];
    const total = loaded.reduce((sum, { files }) => sum + files[0].data.length, 0);
    return { font, bytes: Math.round(total / loaded.length), slices: slices.length };
  };

  const addedFont = (face: IconFace, name: string): VendorFont | undefined =>
    isSliceName(name)
      ? [...slicesOf(face)].find(([id]) => name.endsWith(`-${id}.woff2`))?.[1]
      : cuts.get(face.font)?.output;

  const rulesOf = (sheet: Sheet): VendorPlan['rules'] => {
    const faces = found.faces.icons.filter((face) => face.sheet === sheet);
    const standIn = applyEdits(sheet.text, [
      ...withoutUnusedRules(sheet.css, (name) => uses.unused.has(name)),
      ...faces.flatMap((face) => {
        const one = cuts.get(face.font);
        return one?.fallback && fallbacks ? fallbacks.edits(face, one.subset) : [];
      }),
    ]);
    let face: IconFace | undefined;
    return vendorRulesOf(standIn, (rule) => {
      const urls = usableUrls(readStylesheet(rule).faces[0]).map(({ url }) => url);
      // The engine puts the faces of the slices and of the subset right after that of their whole font.
      const name = urls.map(fileNameOf).find(isSubsetName);
      if (name !== undefined) return (face && addedFont(face, name)) ?? 'drop';
      const path = urls.map((url) => survey.addresses.resolve(url, sheet.base).path).find(Boolean);
      if (path === undefined)
        return urls.every((url) => /^([a-z]+:|\/)/i.test(url)) ? 'keep' : 'drop';
      face = faces.find((one) => one.path === path);
      const own = face && cuts.get(face.font);
      if (own && !own.fallback) return own.output;
      return !face || options.fallback ? whole(path, face?.font) : 'drop';
    });
  };

  const plans: VendorPlan[] = [];
  for (const [vendor, sheets] of found.sheets) {
    const faces: IconFace[] = [];
    for (const face of found.faces.icons) {
      if (!sheets.includes(face.sheet) || cuts.has(face.font)) continue;
      const one = await cut(face, vendor);
      cuts.set(face.font, one);
      if (one || fallbacks) faces.push(face);
      if (one?.fallback !== false)
        await fallbacks?.add(face, vendor.vendor.axes ?? {}, options.slices && one !== undefined);
    }
    const { source, isStillLoaded } = vendor;
    const css = sheets.map(({ text }) => text).join('');
    plans.push({
      source: source.group,
      rules: sheets.flatMap(rulesOf),
      isStillLoaded,
      cssBytes: await cache.through(`gzip ${contentHash(css)}`, () => gzipSync(css).length),
      misses: faces.map(missOf),
    });
  }
  return plans;
}
