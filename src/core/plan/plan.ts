// Makes the fonts and completes the plan. It is the last step, after draw.ts, names.ts and
// code-points.ts.
import type { Workspace } from './workspace.ts';
import { statSync } from 'node:fs';
import {
  sourcesOf,
  type Plan,
  type PlannedIcon,
  type Settings,
  type VendorFont,
  type VendorPlan,
} from '../emit/plan.ts';
import { ownIcons } from '../emit/markup.ts';
import { fontsOf } from '../emit/webfonts.ts';
import type { Catalogue } from '../../providers/contract.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Cache } from '../../base/cache/cache.ts';
import { layOutFaces } from './lay-out-faces.ts';
import { makeFaces } from './make-faces.ts';
import type { Options } from '../config/options.ts';
import type { SourceGroup } from '../select/open-sources.ts';
import { input } from '../../base/disk/input-stamps.ts';

interface Contents {
  groups: SourceGroup[];
  styles: string[];
  icons: PlannedIcon[];
  vendors: VendorPlan[];
}

/**
 * Makes the fonts, and with `outputPackages` each source's own fonts too. While other threads
 * compress them, `whileCompressing` is called with a plan that has no font data yet.
 */
export async function makePlans(
  contents: Contents,
  { job: { options, combined }, settings, cache }: Workspace,
  whileCompressing?: (plan: Plan) => void,
): Promise<{ plan: Plan; packages: Plan[] }> {
  const packagePlan = (group: SourceGroup): Promise<Plan> =>
    completePlan(
      {
        ...contents,
        settings: { ...settings, fontFileName: group.fontFileName, folders: {}, mainFiles: {} },
        combined: false,
        icons: contents.icons.flatMap((icon) => withStylesFrom(group, icon)),
        vendors: contents.vendors.filter(({ source }) => source === group),
      },
      options,
      cache,
    );
  return {
    plan: await completePlan({ ...contents, settings, combined }, options, cache, whileCompressing),
    packages:
      combined && options.outputPackages ? await Promise.all(contents.groups.map(packagePlan)) : [],
  };
}

/** The icon with only the styles that come from one source. */
function withStylesFrom(group: SourceGroup, icon: PlannedIcon): PlannedIcon[] {
  const variants = icon.variants.filter(({ origin }) => (origin?.group ?? icon.source) === group);
  if (variants.length === icon.variants.length) return [icon];
  return variants.length > 0 ? [{ ...icon, source: group, variants }] : [];
}

async function completePlan(
  { groups, ...parts }: Contents & { settings: Settings; combined: boolean },
  options: Options,
  cache: Cache,
  whileCompressing?: (plan: Plan) => void,
): Promise<Plan> {
  const { icons, vendors, styles, settings } = parts;
  const used = new Set([...icons.flatMap(sourcesOf), ...vendors.map(({ source }) => source)]);
  const sources = groups.filter((group) => used.has(group));
  const planWithoutFonts: Plan = { ...parts, sources, faces: [], bytes: { before: 0, after: 0 } };
  const own = ownIcons(planWithoutFonts);
  const faces =
    own.length > 0
      ? await makeFaces(
          layOutFaces(own, sources, styles, settings),
          sources,
          options,
          cache,
          (named) => whileCompressing?.({ ...planWithoutFonts, faces: named }),
        )
      : [];
  const after = [...fontsOf({ faces, vendors: [] }), ...downloadedSubsets(vendors)].reduce(
    (sum, { files }) => sum + files[0].data.length,
    0,
  );
  return { ...planWithoutFonts, faces, bytes: { before: originalBytes(own, vendors), after } };
}

/** The subsets that pages seem to download. If a vendor has none such, all of its subsets count. */
function downloadedSubsets(vendors: VendorPlan[]): VendorFont[] {
  return vendors.flatMap(({ rules }) => {
    const subsets = [...new Set(rules.flatMap(({ font }) => (font && !font.isWhole ? font : [])))];
    return subsets.every(({ isIdle }) => isIdle)
      ? subsets
      : subsets.filter(({ isIdle }) => !isIdle);
  });
}

function originalBytes(icons: PlannedIcon[], vendors: VendorPlan[]): number {
  const stylesBySource = new Map<Catalogue, Set<string>>();
  for (const { source, variants } of icons) {
    for (const { style, origin } of variants)
      ensure(stylesBySource, (origin ?? source).catalogue, () => new Set()).add(style);
  }
  const files = new Set([
    ...[...stylesBySource].flatMap(([catalogue, styles]) =>
      [...styles].flatMap((style) => catalogue.originalFile?.(style) ?? []),
    ),
    ...downloadedSubsets(vendors.filter(({ isStillLoaded }) => !isStillLoaded)).map(
      ({ original }) => original,
    ),
  ]);
  return [...files].reduce(
    (sum, file) => sum + (statSync(input(file), { throwIfNoEntry: false })?.size ?? 0),
    0,
  );
}
