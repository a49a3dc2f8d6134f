import { resolve } from 'node:path';
import type { PlannedSource } from '../emit/plan.ts';
import type { Cache } from '../../base/cache/cache.ts';
import type { Job, SourceSpec } from '../config/job.ts';
import { numbered } from '../../base/text/safe-name.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Catalogue, ProviderContext } from '../../providers/contract.ts';
import {
  buildOptions,
  iconNames,
  sourceOptions,
  type Options,
  type Parsed,
  type SOURCE_OVERRIDES,
} from '../config/options.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';
import { isRecord, parseOptions, unknownKeyWarnings } from '../../base/options/validate.ts';
import { restyled } from './as-style.ts';

export interface SourceGroup extends PlannedSource {
  /** The start of the file names of a source that has styles. */
  stem: string;
  /** What the source sets for its own font files. */
  overrides: Partial<Pick<Options, 'formats' | 'addHashInFontUrl'>>;
}

export interface OpenSource extends Parsed<typeof sourceOptions> {
  catalogue: Catalogue;
  /** Shared by providers of the same package, whose icons go into the same files. */
  group: SourceGroup;
  /** The source's position among those that were opened together. */
  index: number;
  /** With `asStyle`: the provider's own name for that style. */
  formerStyle?: string;
  icons?: string[];
  sort: boolean;
  strict: boolean;
}

export async function openSources(
  specs: SourceSpec[],
  options: Options,
  context: ProviderContext,
): Promise<OpenSource[]> {
  const groups = new Map<string, SourceGroup>();
  const opened: OpenSource[] = [];
  const hasNamedStyles = specs.some((spec) => isRecord(spec.options) && spec.options.asStyle);
  for (const spec of specs) {
    const { label, ownOptions } = spec;
    const common = parseOptions(sourceOptions, spec.options, label);
    const given = spec.options as Record<string, unknown>;
    const parsed = parseOptions(buildOptions, given, label);
    const own = <Key extends (typeof SOURCE_OVERRIDES)[number]>(
      key: Key,
    ): Options[Key] | undefined => (given[key] === undefined ? undefined : parsed[key]);
    if (ownOptions) {
      const known = Object.keys({ ...ownOptions, ...sourceOptions, ...buildOptions });
      for (const warning of unknownKeyWarnings(given, known, label)) context.warn(warning);
    }
    const offered = await spec.open(
      { ...parseOptions(ownOptions ?? {}, given, label), styles: common.styles },
      context,
    );
    checkStyles(common.styles, offered, label);
    const catalogue = restyled(offered, common, options.vendorClasses, label);

    const group = ensure(
      groups,
      `${catalogue.packageInfo} ${catalogue.prefix} ${own('fontFileName')}`,
      () => {
        const others = [...groups.values()];
        const free = (name: string, taken: string[]): string =>
          numbered(name, (next) => taken.includes(next));
        const styled = others.filter(
          (other) => hasNamedStyles || other.catalogue.styles.length > 1,
        );
        return {
          id: free(
            idOf(spec, catalogue),
            others.map(({ id }) => id),
          ),
          stem: free(
            catalogue.prefix,
            styled.map(({ stem }) => stem),
          ),
          fontFileName: free(
            own('fontFileName') ?? catalogue.fontFileName,
            others.map(({ fontFileName }) => fontFileName),
          ),
          catalogue,
          overrides: { formats: own('formats'), addHashInFontUrl: own('addHashInFontUrl') },
        };
      },
    );
    opened.push({
      ...common,
      ...(common.asStyle && {
        styles: undefined,
        formerStyle: (common.styles ?? offered.styles)[0],
      }),
      index: opened.length,
      catalogue,
      group,
      icons:
        spec.icons === undefined
          ? undefined
          : parseOptions({ icons: iconNames }, spec, label).icons,
      sort: own('sort') ?? options.sort,
      strict: own('strict') ?? options.strict,
    });
  }
  return opened;
}

/** Lock files store this id, so it must not depend on which other sources there are. */
function idOf({ provider }: SourceSpec, { prefix }: Catalogue): string {
  if (provider === undefined) return prefix;
  return provider.replace(/\d+$/, '') === prefix ? provider : `${provider}-${prefix}`;
}

function checkStyles(styles: string[] | undefined, catalogue: Catalogue, label: string): void {
  const wrong = styles?.find((style) => !catalogue.styles.includes(style));
  if (wrong === undefined) return;
  throw new ConfigError(
    `The option "styles" of ${label} cannot have "${wrong}": ${catalogue.fontName} has ` +
      `${catalogue.styles.join(', ')}.${didYouMean(wrong, catalogue.styles)}`,
  );
}

const STYLE_ORDER =
  'normal solid regular brands filled outlined round rounded sharp two-tone'.split(' ');

/** Every style of these sources. An icon's default is the first of these that it has. */
export function orderedStyles(
  sources: readonly { catalogue: Pick<Catalogue, 'styles'>; asStyle?: string }[],
): string[] {
  const present = new Set(
    sources.flatMap(({ catalogue, asStyle = 'normal' }) =>
      asStyle === 'normal' ? catalogue.styles : [],
    ),
  );
  const styles = [...new Set([...STYLE_ORDER, ...present])].filter((style) => present.has(style));
  // Styles from `asStyle` follow the order of their sources, as long as that changes no package's
  // default style.
  const named = [...new Set(sources.flatMap(({ asStyle }) => asStyle ?? []))];
  for (const [index, style] of named.entries()) {
    if (present.has(style)) continue;
    const next = styles.findIndex((other) => other !== 'normal' && named.indexOf(other) > index);
    styles.splice(next < 0 ? styles.length : next, 0, style);
  }
  return styles;
}

export function contextOf(
  { cwd, outDir, watch = () => {} }: Pick<Job, 'cwd' | 'outDir' | 'watch'>,
  cache: Cache,
  warn: (message: string) => void,
): ProviderContext {
  return {
    cwd,
    outDir: outDir && resolve(cwd, outDir),
    warn,
    watch,
    cached: (key, compute) => cache.through(key, compute),
  };
}
