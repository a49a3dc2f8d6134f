import { PACKAGES } from '../../providers/registry.ts';

export type PackageId = keyof typeof PACKAGES;

/** The npm package, version and files that a CDN's URL serves. */
export interface CdnFile {
  name: string;
  version?: string;
  /** Relative to the package's folder. */
  files: string[];
  /** The axes that a link to Material Symbols fixes or narrows. */
  axes?: Record<string, number | { min: number; max: number }>;
}

const NPM_MIRROR = /(?:\/npm|unpkg\.com)\/((?:@[\w.-]+\/)?[\w.-]+)(?:@([\w.^~-]+))?\/(.+)/;
const VERSIONED = /\/v?(\d+\.\d+\.\d+)\/(.+)/;

export function cdnFileOf(url: string): CdnFile | undefined {
  if (url.includes('fonts.googleapis.com')) return googleFont(url);
  const [, name, pinned, path] = NPM_MIRROR.exec(url) ?? [];
  if (name) return { name, version: pinned === 'latest' ? undefined : pinned, files: [path] };
  const [, version, file] = VERSIONED.exec(url) ?? [];
  const id = /font-?awesome/i.test(url)
    ? version?.startsWith('4.')
      ? 'fa4'
      : 'fa'
    : /bootstrap-icons/i.test(url)
      ? 'bi'
      : /materialdesign(icons|-webfont)/i.test(url) && 'mdi';
  return id && version ? { name: PACKAGES[id], version, files: [file] } : undefined;
}

/** What Google Fonts serves for an axis that the link does not name. */
const DEFAULT_AXES = { FILL: 0, wght: 400, GRAD: 0, opsz: 24 };

function googleFont(url: string): CdnFile | undefined {
  const query = new URLSearchParams(url.replace(/^[^?]*/, '').replaceAll('&amp;', '&'));
  const families = query.getAll('family').flatMap((list) => list.split('|'));
  const symbols = families.filter((family) => family.startsWith('Material Symbols '));
  const styleOf = (family: string): string =>
    family
      .replace(/^Material \w+ ?|:.*/g, '')
      .toLowerCase()
      .replace(' ', '-') || 'filled';
  if (symbols.length > 0)
    return {
      name: PACKAGES.ms,
      files: symbols.map((family) => `${styleOf(family)}.css`),
      axes: axesOf(symbols),
    };
  const icons = families.filter((family) => family.startsWith('Material Icons'));
  const files = icons.map((family) => `iconfont/${styleOf(family)}.css`);
  return files.length > 0 ? { name: PACKAGES.mi, files } : undefined;
}

/** A family is written as `Name:wght,FILL@100..700,0;400,1`. */
function axesOf(families: string[]): CdnFile['axes'] {
  const entries = Object.entries(DEFAULT_AXES).map(([tag, standard]) => {
    const values = families.flatMap((family) => {
      const [tags = '', tuples = ''] = family.split(':')[1]?.split('@') ?? [];
      const index = tags.split(',').indexOf(tag);
      if (index < 0) return standard;
      return tuples
        .split(';')
        .flatMap((tuple) => (tuple.split(',')[index] ?? '').split('..').map(Number));
    });
    const [min, max] = values.some(Number.isNaN)
      ? [standard, standard]
      : [Math.min(...values), Math.max(...values)];
    return [tag, min === max ? min : { min, max }] as const;
  });
  return Object.fromEntries(entries);
}
