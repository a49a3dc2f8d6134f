// In: a draft. Out: its build without the selected icons that cannot be built, and those icons.
import { Cache } from '../base/cache/cache.ts';
import type { Compilation } from '../core/compile.ts';
import { Reporter } from '../base/errors/reporter.ts';
import { Drawer } from '../core/plan/draw.ts';
import {
  ALL_ICONS,
  allowedStyles,
  excluder,
  findIcon,
  renamed,
  selectListed,
} from '../core/select/listed-icons.ts';
import { IconweldError, messageOf } from '../base/errors/errors.ts';
import type { Draft } from '../project/draft.ts';
import { openOffers, type Offer } from '../project/sources/offers.ts';
import type { Icon } from '../providers/contract.ts';
import { didYouMean } from '../base/errors/did-you-mean.ts';

export interface BrokenIcon {
  source: Offer;
  asked: string;
  /** The name that it would have. */
  finalName: string;
  /** Absent where the source has none of that name. */
  icon?: Icon;
  message: string;
  /** A build fails on it. The others are only left out. */
  stopsBuild?: boolean;
}

export interface Preview {
  built?: Compilation;
  broken: BrokenIcon[];
  /** Why there is no build even so. */
  fault?: string;
}

function brokenIcon(source: Offer, asked: string, message: string): BrokenIcon {
  const icon = findIcon(source.catalogue, asked);
  return { source, asked, finalName: renamed(source, asked), icon, message };
}

/** Listed names that the source lacks, or has only in other styles. */
function unavailable(source: Offer): BrokenIcon[] {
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

/** The drawings that a build failed on. */
async function undrawable(source: Offer, scans: boolean, fault: string): Promise<BrokenIcon[]> {
  const drawer = new Drawer(new Cache());
  // The scan may have found any of the project's own files.
  const candidates = scans && source.handle === 'svg' ? { ...source, icons: [ALL_ICONS] } : source;
  const broken: BrokenIcon[] = [];
  const silent = new Reporter({ silent: true });
  for (const { icon, asked, styles } of selectListed(candidates, silent, scans)) {
    try {
      for (const style of styles) {
        const glyph = icon.glyph(style);
        if (!('font' in glyph)) await drawer.draw(glyph, style);
      }
    } catch (error) {
      if (fault.includes(messageOf(error)))
        broken.push({ ...brokenIcon(source, asked, messageOf(error)), stopsBuild: true });
    }
  }
  return broken;
}

async function previewWithout(draft: Draft, broken: BrokenIcon[]): Promise<Preview> {
  const sources = draft.config.sources.map((entry, index) => {
    const names = broken.filter(({ source }) => source.index === index).map(({ asked }) => asked);
    return names.length > 0 ? { ...entry, exclude: [...(entry.exclude ?? []), ...names] } : entry;
  });
  try {
    const formats = ['woff2', ...draft.job().options.formats];
    return { built: await draft.preview({ sources, formats }), broken };
  } catch (error) {
    if (!(error instanceof IconweldError)) throw error;
    return { fault: error.message, broken };
  }
}

export async function previewOf(draft: Draft): Promise<Preview> {
  const whole = await previewWithout(draft, []);
  // A build warns of each icon that it leaves out.
  if (whole.built?.reporter.warnings.length === 0) return whole;
  const { config, file } = draft;
  const broken: BrokenIcon[] = [];
  try {
    for (const source of await openOffers(config, file.dir, () => {}, false)) {
      if (!('provider' in config.sources[source.index])) continue;
      broken.push(...unavailable(source));
      if (whole.fault)
        broken.push(...(await undrawable(source, Boolean(config.scan), whole.fault)));
    }
  } catch (error) {
    // The build has met the same fault.
    if (!(error instanceof IconweldError && whole.fault)) throw error;
  }
  return broken.length > 0 ? previewWithout(draft, broken) : whole;
}
