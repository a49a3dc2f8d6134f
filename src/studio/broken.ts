// Previews a draft. Icons that cannot be built are left out and listed, so that the rest still shows.
import type { Compilation } from '../core/compile.ts';
import {
  ALL_ICONS,
  allowedStyles,
  excluder,
  findIcon,
  renamed,
} from '../core/select/listed-icons.ts';
import { FaultsError, IconweldError } from '../base/errors/errors.ts';
import type { Draft } from '../project/draft.ts';
import {
  openAvailableSources,
  type AvailableSource,
} from '../project/sources/available-sources.ts';
import type { Icon } from '../providers/contract.ts';
import { didYouMean } from '../base/errors/did-you-mean.ts';
import { recordFolders } from './inputs.ts';

export interface BrokenIcon {
  source: AvailableSource;
  asked: string;
  /** The name that it would have in the build. */
  finalName: string;
  /** Absent where the source has none of that name. */
  icon?: Icon;
  message: string;
  /** True if a build fails on this icon, and does not just leave it out. */
  stopsBuild?: boolean;
}

export interface Preview {
  built?: Compilation;
  broken: BrokenIcon[];
  /** Why the build fails even without the broken icons. */
  fault?: IconweldError;
}

function brokenIcon(source: AvailableSource, asked: string, message: string): BrokenIcon {
  const icon = findIcon(source.catalogue, asked);
  return { source, asked, finalName: renamed(source, asked), icon, message };
}

/** Listed names that the source lacks, or has only in other styles. */
function unavailable(source: AvailableSource): BrokenIcon[] {
  const { catalogue, icons = [] } = source;
  const isExcluded = excluder(source);
  return [...new Set(icons)].flatMap((asked) => {
    const icon = findIcon(catalogue, asked);
    if (asked === ALL_ICONS || isExcluded(asked)) return [];
    // Under `asStyle` there is no style to tick, and the build's own warning says more.
    if (icon && (source.asStyle || allowedStyles(source, icon).length > 0)) return [];
    const message = icon
      ? `"${asked}" comes only in ${icon.styles.join(', ')}. Tick such a style of ${catalogue.fontName}, or remove the icon.`
      : `${catalogue.fontName} has no icon "${asked}".${didYouMean(asked, catalogue.names())}`;
    return brokenIcon(source, asked, message);
  });
}

/** The source's icons that the build failed to draw. */
function undrawable(source: AvailableSource, error: IconweldError | undefined): BrokenIcon[] {
  const faults = error instanceof FaultsError ? error.faults : [];
  return faults.flatMap(({ icon, message }) =>
    icon?.sourceIndex === source.index
      ? { ...brokenIcon(source, icon.asked, message), stopsBuild: true }
      : [],
  );
}

async function previewWithout(draft: Draft, broken: BrokenIcon[]): Promise<Preview> {
  const sources = draft.config.sources.map((entry, index) => {
    const names = broken.filter(({ source }) => source.index === index).map(({ asked }) => asked);
    return names.length > 0 ? { ...entry, exclude: [...(entry.exclude ?? []), ...names] } : entry;
  });
  try {
    const formats = ['woff2', ...draft.job().options.formats];
    // A scan that finds nothing is worth a warning. A selection that is not yet made is not.
    const mayBeEmpty = !draft.config.scan;
    const built = await draft.preview({ sources, formats }, { mayBeEmpty, watch: recordFolders });
    return { built, broken };
  } catch (error) {
    if (!(error instanceof IconweldError)) throw error;
    return { fault: error, broken };
  }
}

export async function previewOf(draft: Draft): Promise<Preview> {
  const whole = await previewWithout(draft, []);
  // A build warns of each icon that it leaves out, so with no warning no icon is broken.
  if (whole.built?.reporter.warnings.length === 0) return whole;
  const { config, file } = draft;
  const broken: BrokenIcon[] = [];
  try {
    for (const source of await openAvailableSources(config, file.dir, () => {}, false)) {
      if (!('provider' in config.sources[source.index])) continue;
      broken.push(...unavailable(source), ...undrawable(source, whole.fault));
    }
  } catch (error) {
    // If the build failed too, its error already reports this.
    if (!(error instanceof IconweldError && whole.fault)) throw error;
  }
  return broken.length > 0 ? previewWithout(draft, broken) : whole;
}
