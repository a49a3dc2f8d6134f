import * as v from 'valibot';
import { FileMemo } from '../base/cache/file-memo.ts';
import { ensure, once } from '../base/timing/compute-once.ts';
import type { Catalogue, Icon } from './contract.ts';
import { classCodePoints } from './class-code-points.ts';
import { defineSource, NO_STYLES, vendorOptions } from './definition.ts';
import { findPackageDir, InstalledPackage, readIfPresent } from './installed-package.ts';
import { findSortedEntry } from './sorted-json.ts';

interface Entry extends Record<string, unknown> {
  name: string;
  aliases?: string[];
  tags?: string[];
}

/**
 * Maps each alias to its icon. An alias that several icons share maps to none, since a guess could
 * be wrong.
 */
function unambiguousAliases(entries: Iterable<Entry>): Map<string, string | undefined> {
  const owners = new Map<string, string | undefined>();
  for (const { name, aliases = [] } of entries) {
    for (const alias of new Set(aliases)) owners.set(alias, owners.has(alias) ? undefined : name);
  }
  return owners;
}

/** After this many searches, parsing the whole file is faster than searching it. */
const MAX_SEARCHES = 150;

/**
 * Looks up single entries without parsing the 2 MB of meta.json. The look-up returns undefined if
 * it fails or is no longer faster.
 */
function entrySearch(svgs: InstalledPackage): (name: string) => Entry | undefined {
  const found = new Map<string, Entry | undefined>();
  return (name) =>
    found.size < MAX_SEARCHES
      ? ensure(found, name, () => findSortedEntry<Entry>(svgs.path('meta.json'), name))
      : found.get(name);
}

const knownCodePoints = new FileMemo<ReadonlyMap<string, number>>();
const knownAliases = new FileMemo<ReadonlyMap<string, string | undefined>>();

const STYLESHEET = 'css/materialdesignicons.css';

function readCodePoints(pkg: InstalledPackage): Map<string, number> {
  const codePoints = classCodePoints(pkg.read(STYLESHEET), 'mdi');
  // A spacer class, not an icon.
  codePoints.delete('blank');
  return codePoints;
}

export const mdi = defineSource({
  options: {
    ...vendorOptions,
    /** Also take each icon's `-outline` variant. */
    outlineVariants: v.optional(v.boolean(), true),
  },
  open({ packageDir, stylesheets, outlineVariants }, { cwd }): Catalogue {
    const pkg = new InstalledPackage('@mdi/font', cwd, packageDir, {
      versions: '2 to 7',
      newest: '7',
      accepts: (major) => major >= 2 && major <= 7,
    });
    const svgDir = findPackageDir('@mdi/svg', cwd);
    const svgs = svgDir ? new InstalledPackage('@mdi/svg', cwd, svgDir) : undefined;
    const entries = once(() => {
      const list = svgs?.readJson<Entry[]>('meta.json') ?? [];
      return new Map(list.map((entry) => [entry.name, entry]));
    });
    const search = svgs && entrySearch(svgs);
    const aliases = once(
      () =>
        svgs &&
        knownAliases.get(svgs.path('meta.json'), () => unambiguousAliases(entries().values())),
    );
    const codePoints = knownCodePoints.get(pkg.path(STYLESHEET), () => readCodePoints(pkg));
    const license = pkg.license(
      'Material Design Icons by Pictogrammers (Pictogrammers Free License)',
    );
    const stem = 'fonts/materialdesignicons-webfont';
    const font = pkg.firstOf(`${stem}.ttf`, `${stem}.woff2`);
    return {
      prefix: 'mdi',
      fontName: 'Material Design Icons',
      fontFileName: 'material-design-icons',
      packageInfo: pkg.info,
      // Versions 3 to 5.0 are under the Open Font License.
      license: license.reservedFontNames
        ? {
            ...license,
            attribution: 'Material Design Icons by Austin Andrews and Google (SIL OFL 1.1)',
          }
        : license,
      styles: NO_STYLES,
      looseAliases: true,
      vendor: { ...pkg.stylesheets(stylesheets, STYLESHEET), styleClasses: {} },
      names: () => [...codePoints.keys()],
      originalFile: () => pkg.path(`${stem}.woff2`),
      companions: (name) =>
        outlineVariants && codePoints.has(`${name}-outline`) ? [`${name}-outline`] : [],
      find(asked): Icon | undefined {
        const name = codePoints.has(asked) ? asked : (aliases()?.get(asked) ?? asked);
        const codePoint = codePoints.get(name);
        if (codePoint === undefined) return undefined;
        return {
          name,
          styles: NO_STYLES,
          codePoint,
          glyph: () => ({ font, text: String.fromCodePoint(codePoint) }),
          svg: () => svgs && readIfPresent(svgs.path(`svg/${name}.svg`)),
          details() {
            const { name: _, ...meta }: Entry = search?.(name) ?? entries().get(name) ?? { name };
            return { aliases: meta.aliases, keywords: meta.tags, meta };
          },
        };
      },
    };
  },
});
