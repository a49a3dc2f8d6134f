import * as v from 'valibot';
import { FileMemo } from '../base/cache/file-memo.ts';
import { ensure, once } from '../base/timing/compute-once.ts';
import type { Catalogue, Icon, License } from './contract.ts';
import { defineSource, NO_STYLES, packageOptions } from './definition.ts';
import { InstalledPackage } from './installed-package.ts';
import { hasColours, layoutOf, layoutOptions, warnOfUnknownIcons } from './svg-layout.ts';

interface Properties {
  left?: number;
  top?: number;
  width?: number;
  height?: number;
  /** Quarter turns, clockwise. */
  rotate?: number;
  hFlip?: boolean;
  vFlip?: boolean;
}

type Entry = Properties & { body: string; hidden?: boolean };

interface IconSet extends Properties {
  icons: Record<string, Entry>;
  aliases?: Record<string, Properties & { parent: string }>;
}

interface Info {
  name?: string;
  author?: { name?: string; url?: string };
  license?: { title?: string; spdx?: string; url?: string };
}

/** Resolves an alias. It overrides its parent's size, and adds to its rotation and flips. */
function resolve(set: IconSet, name: string, depth = 0): Entry | undefined {
  if (Object.hasOwn(set.icons, name)) return set.icons[name];
  const alias = set.aliases && Object.hasOwn(set.aliases, name) ? set.aliases[name] : undefined;
  const parent = alias && depth < 30 ? resolve(set, alias.parent, depth + 1) : undefined;
  if (!alias || !parent) return undefined;
  return {
    ...parent,
    ...alias,
    rotate: (parent.rotate ?? 0) + (alias.rotate ?? 0),
    hFlip: !parent.hFlip !== !alias.hFlip,
    vFlip: !parent.vFlip !== !alias.vFlip,
  };
}

function toSvg(set: IconSet, entry: Entry): string {
  const {
    left = set.left ?? 0,
    top = set.top ?? 0,
    width = set.width ?? 16,
    height = set.height ?? 16,
  } = entry;
  const { rotate = 0, hFlip, vFlip, body } = entry;
  const svg = (box: number[], content: string): string =>
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${box.join(' ')}">${content}</svg>`;
  if (rotate % 4 === 0 && !hFlip && !vFlip) return svg([left, top, width, height], body);
  const [finalWidth, finalHeight] = rotate % 2 ? [height, width] : [width, height];
  const transform =
    `translate(${finalWidth / 2} ${finalHeight / 2}) rotate(${90 * rotate}) scale(${hFlip ? -1 : 1} ${vFlip ? -1 : 1}) ` +
    `translate(${-left - width / 2} ${-top - height / 2})`;
  return svg([0, 0, finalWidth, finalHeight], `<g transform="${transform}">${body}</g>`);
}

/** These packages name their licence but do not hold its text. */
function licenseOf(name: string, { author, license }: Info): License {
  const lines = [
    ['Author', author?.name, author?.url],
    ['Licence', license?.title, license?.spdx && `SPDX: ${license.spdx}`],
    ['Licence text', license?.url],
  ].map(
    ([heading, ...parts]) => `${heading}: ${parts.filter(Boolean).join(', ') || 'not stated'}\n`,
  );
  return {
    attribution: `${name} by ${author?.name ?? 'its authors'} (${license?.title ?? 'licence not stated'})`,
    text: lines.join(''),
    // Iconify does not record whether the OFL reserves the name, so assume that it does.
    reservedFontNames:
      /OFL/.test(license?.spdx ?? '') || /font awesome/i.test(name) ? [name, 'Font Awesome'] : [],
  };
}

const knownSets = new FileMemo<IconSet>();

export const iconify = defineSource({
  options: {
    /** The `<set>` of an installed `@iconify-json/<set>`. */
    set: v.pipe(
      v.string(),
      v.regex(/^(@iconify-json\/)?[a-z][a-z\d-]*$/, 'expected the name of a set, such as "lucide"'),
    ),
    ...packageOptions,
    ...layoutOptions,
  },
  open(options, { cwd, warn }): Catalogue {
    const prefix = options.set.replace('@iconify-json/', '');
    const pkg = new InstalledPackage(`@iconify-json/${prefix}`, cwd, options.packageDir);
    const set = knownSets.get(pkg.path('icons.json'), () => pkg.readJson<IconSet>('icons.json'));
    const info = pkg.has('info.json') ? pkg.readJson<Info>('info.json') : {};
    const aliases = once(() => {
      const byParent = new Map<string, string[]>();
      for (const [alias, { parent }] of Object.entries(set.aliases ?? {}))
        ensure(byParent, parent, () => []).push(alias);
      return byParent;
    });
    const isVariant = ([, { rotate, hFlip, vFlip }]: [string, Properties]): boolean =>
      Boolean(rotate || hFlip || vFlip);
    warnOfUnknownIcons(options.perIcon, (name) => Boolean(resolve(set, name)), warn);
    return {
      prefix,
      fontName: info.name ?? prefix,
      fontFileName: prefix,
      packageInfo: pkg.info,
      license: licenseOf(info.name ?? prefix, info),
      styles: NO_STYLES,
      // An alias that rotates or flips its parent is a different picture, so it is listed too.
      names: () =>
        [
          ...Object.entries(set.icons).filter(([, { hidden }]) => !hidden),
          ...Object.entries(set.aliases ?? {}).filter(isVariant),
        ].map(([name]) => name),
      find(name): Icon | undefined {
        const entry = resolve(set, name);
        if (!entry) return undefined;
        return {
          name,
          styles: NO_STYLES,
          glyph: () => ({
            svg: toSvg(set, entry),
            label: `${prefix}:${name}`,
            layout: layoutOf(options, name),
            colors: hasColours(options, name),
          }),
          svg: () => toSvg(set, entry),
          details: () => ({ aliases: aliases().get(name) }),
        };
      },
    };
  },
});
