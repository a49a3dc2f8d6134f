import * as v from 'valibot';
import { FileMemo } from '../base/cache/file-memo.ts';
import { ConfigError } from '../base/errors/errors.ts';
import { codePointsByGlyph, type Inventory } from '../font/inventory.ts';
import type { Axes } from '../font/subset.ts';
import type { Catalogue, Icon } from './contract.ts';
import { defineSource, vendorOptions } from './definition.ts';
import { fontInventory } from './font-inventory.ts';
import { InstalledPackage } from './installed-package.ts';

const STYLES = ['outlined', 'rounded', 'sharp'];

const axis = v.optional(
  v.union(
    [v.number(), v.strictObject({ min: v.number(), max: v.number() })],
    'expected a number or { min, max }',
  ),
);

interface Index {
  /** By glyph. */
  codePoints: ReadonlyMap<number, number>;
  /** By icon name. */
  ligatures: ReadonlyMap<string, string>;
}

const knownIndexes = new FileMemo<Index>();

function indexOf(inventory: Inventory): Index {
  const texts = [...inventory.ligatures.keys()].toSorted();
  return {
    codePoints: codePointsByGlyph(inventory),
    ligatures: new Map(texts.map((text) => [text.replaceAll('_', '-'), text])),
  };
}

export const ms = defineSource({
  options: {
    ...vendorOptions,
    /** Pins an axis to a number, or keeps it as a range. The rest are pinned at their defaults. */
    axes: v.optional(
      v.strictObject(
        { FILL: axis, wght: axis, GRAD: axis, opsz: axis },
        'expected an object with FILL, wght, GRAD or opsz',
      ),
      {},
    ),
  },
  async open(options, context): Promise<Catalogue> {
    const pkg = new InstalledPackage('material-symbols', context.cwd, options.packageDir);
    const fonts = Object.fromEntries(
      STYLES.map((style) => [style, pkg.firstOf(`material-symbols-${style}.woff2`)]),
    );
    // Read only one style's font: all have the same names, and each takes a third of a second to
    // decode.
    const listedFont = fonts[options.styles?.find((style) => style in fonts) ?? STYLES[0]];
    const inventory = await fontInventory(listedFont, context);
    const axes = checkedAxes(options.axes, inventory);
    const { codePoints, ligatures } = knownIndexes.get(listedFont, () => indexOf(inventory));
    return {
      prefix: 'ms',
      fontName: 'Material Symbols',
      fontFileName: 'material-symbols',
      packageInfo: pkg.info,
      license: pkg.license('Material Symbols by Google (Apache 2.0)'),
      styles: STYLES,
      vendor: {
        ...pkg.stylesheets(options.stylesheets, 'index.css'),
        styleClasses: Object.fromEntries(
          STYLES.map((style) => [`material-symbols-${style}`, style]),
        ),
        ligatures: true,
        axes: options.axes,
      },
      names: () => [...ligatures.keys()],
      originalFile: (style) => fonts[style],
      find(name): Icon | undefined {
        const text = ligatures.get(name);
        if (text === undefined) return undefined;
        const codePoint = codePoints.get(inventory.ligatures.get(text) ?? 0);
        return {
          name,
          styles: STYLES,
          codePoint,
          glyph: (style) => ({ font: fonts[style], text, axes }),
        };
      },
    };
  },
});

function checkedAxes(given: Axes, { axes }: Inventory): Axes {
  const entries = Object.entries(axes).map(([tag, { min, max, default: defaultValue }]) => {
    const value = given[tag] ?? defaultValue;
    const [from, to] = typeof value === 'number' ? [value, value] : [value.min, value.max];
    if (from < min || to > max || from > to) {
      throw new ConfigError(
        `The option "axes.${tag}" of Material Symbols cannot be ${JSON.stringify(value)}: stay within ${min} to ${max}.`,
      );
    }
    return [tag, from === to ? from : value] as const;
  });
  return Object.fromEntries(entries);
}
