import { FileMemo } from '../base/cache/file-memo.ts';
import { once } from '../base/timing/compute-once.ts';
import { decodeText } from '../base/text/encodings.ts';
import type { Catalogue, Icon } from './contract.ts';
import { classCodePoints } from './class-code-points.ts';
import { defineSource, vendorOptions } from './definition.ts';
import { fontStems, FREE_STYLES, identityOf, openPackage } from './fa-package.ts';
import { openStyle, styleClassesOf, type FaStyle } from './fa-styles.ts';
import { readIfPresent, type InstalledPackage } from './installed-package.ts';

interface Entry extends Record<string, unknown> {
  unicode: string | number;
  styles: string[];
  label?: string | number;
  aliases?: { names?: (string | number)[] };
  search?: { terms?: (string | number)[] };
}

interface Index {
  names(): string[];
  lookUp(name: string): { name: string; entry: Entry } | undefined;
}

/** After this many searches, splitting the whole file is faster than searching it. */
const MAX_SEARCHES = 100;

const unquote = (text: string): string => text.replaceAll(/['"]/g, '');

function splitEntries(yaml: string): {
  entries: Map<string, string>;
  aliases: Map<string, string>;
} {
  const entries = new Map<string, string>();
  const aliases = new Map<string, string>();
  for (const block of yaml.replaceAll('\r\n', '\n').split(/\n(?=\S)/)) {
    const colon = block.indexOf(':\n');
    const name = unquote(block.slice(0, colon));
    entries.set(name, block.slice(colon + 2));
    const names = /^ {4}names:\n((?: +- .*\n)+)/m.exec(block)?.[1] ?? '';
    for (const alias of names.match(/(?<=- ).+/g) ?? []) aliases.set(unquote(alias), name);
  }
  return { entries, aliases };
}

/** Parses an entry of icons.yml only when it is needed, since the file is up to 900 kB. */
async function indexMetadata(yaml: Buffer): Promise<Index> {
  const { load } = await import('js-yaml');
  const all = once(() => splitEntries(decodeText(yaml)));
  let searches = 0;
  const search = (name: string): string | undefined => {
    // A name with a line break could match the lines inside an entry.
    if (name.includes('\n')) return undefined;
    const at = searches++ < MAX_SEARCHES ? yaml.indexOf(`\n${name}:\n`) : -1;
    return at < 0
      ? undefined
      : /^\n[\w-]+:\n(.*?)\n\S/s.exec(yaml.toString('utf8', at, at + 4000))?.[1];
  };
  return {
    names: () => [...all().entries.keys()],
    lookUp(asked) {
      const own = search(asked) ?? all().entries.get(asked);
      const name = own ? asked : all().aliases.get(asked);
      const text = own ?? all().entries.get(name ?? '');
      if (!name || !text) return undefined;
      // Read the code point separately, since YAML takes a value such as 1e10 for a number.
      const unicode = unquote(/^ {2}unicode: (\S+)/m.exec(text)?.[1] ?? '');
      return { name, entry: { ...(load(text) as Entry), unicode } };
    },
  };
}

/**
 * Indexes the stylesheet, for early releases of versions 5 and 6, which have no metadata. An alias
 * is a class with no SVG file of its own.
 */
function indexStylesheet(pkg: InstalledPackage): Index {
  const codePoints = classCodePoints(pkg.read('css/all.css'), 'fa');
  const stylesOf = (name: string): string[] =>
    FREE_STYLES.filter((style) => pkg.has(`svgs/${style}/${name}.svg`));
  const isIcon = (name: string): boolean => stylesOf(name).length > 0;
  return {
    names: () => [...codePoints.keys()].filter(isIcon),
    lookUp(asked) {
      const codePoint = codePoints.get(asked);
      if (codePoint === undefined) return undefined;
      const sameCodePoint = [...codePoints].flatMap(([name, other]) =>
        other === codePoint ? name : [],
      );
      const name = [asked, ...sameCodePoint].find(isIcon);
      if (name === undefined) return undefined;
      const names = sameCodePoint.filter((alias) => !isIcon(alias));
      return {
        name,
        entry: {
          unicode: codePoint.toString(16),
          styles: stylesOf(name),
          ...(names.length > 0 && { aliases: { names } }),
        },
      };
    },
  };
}

const METADATA = 'metadata/icons.yml';

const knownIndexes = new FileMemo<Promise<Index>>();

export const fa = defineSource({
  options: vendorOptions,
  async open({ packageDir, stylesheets, styles: wanted }, context): Promise<Catalogue> {
    const pkg = openPackage(context.cwd, packageDir, wanted);
    const stems = fontStems(pkg);
    const styles = [...stems.keys()];
    const index = pkg.has(METADATA)
      ? await knownIndexes.get(pkg.path(METADATA), () => indexMetadata(pkg.readBytes(METADATA)))
      : indexStylesheet(pkg);
    const fonts = Object.fromEntries(
      [...stems].map(([style, stem]) => [style, pkg.firstOf(`${stem}.ttf`, `${stem}.woff2`)]),
    );
    const proStyles = new Map<string, FaStyle>();
    for (const style of styles.filter((one) => !FREE_STYLES.includes(one)))
      proStyles.set(style, await openStyle(pkg, style, fonts[style], context));
    return {
      prefix: 'fa',
      ...identityOf(pkg),
      packageInfo: pkg.info,
      styles,
      vendor: {
        ...pkg.stylesheets(stylesheets, 'css/all.css', 'css/v4-shims.css'),
        styleClasses: styleClassesOf(styles, pkg.version),
      },
      names: index.names,
      originalFile: (style) => pkg.path(`${stems.get(style)}.woff2`),
      find(asked): Icon | undefined {
        const found = index.lookUp(asked);
        if (!found) return undefined;
        const { name } = found;
        const { unicode, ...meta } = found.entry;
        const codePoint = Number.parseInt(String(unicode), 16);
        const own = styles.filter(
          (style) => proStyles.get(style)?.has(name, codePoint) ?? meta.styles.includes(style),
        );
        if (own.length === 0) return undefined;
        return {
          name,
          // Keep the metadata's order of styles, which the outputs follow.
          styles: [...new Set([...meta.styles.filter((style) => own.includes(style)), ...own])],
          codePoint,
          glyph: (style) =>
            proStyles.get(style)?.glyph(name, codePoint) ?? {
              font: fonts[style],
              text: String.fromCodePoint(codePoint),
            },
          svg: (style) => readIfPresent(pkg.path(`svgs/${style}/${name}.svg`)),
          details: () => ({
            aliases: meta.aliases?.names?.map(String),
            keywords: [meta.label ?? [], meta.search?.terms ?? []].flat().map(String),
            meta,
          }),
        };
      },
    };
  },
});
