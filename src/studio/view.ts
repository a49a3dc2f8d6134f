import { basename } from 'node:path';
import { isJsonFile } from '../core/config/find-and-read.ts';
import { OUTPUT_NAMES } from '../core/emit/choices.ts';
import { FORMAT_NAMES } from '../font/formats.ts';
import { describeIcons, type DescribedIcon } from '../project/preview.ts';
import { partsOf } from '../core/plan/join.ts';
import { placeLabel } from '../core/select/scanned-icons.ts';
import { orderedStyles } from '../core/select/open-sources.ts';
import { isRecord } from '../base/options/validate.ts';
import type { SelectedIcon, StudioCatalogue, StudioState } from './page-data.ts';
import type { Workbench } from './workbench.ts';

export function catalogueView({ library, draft }: Workbench): StudioCatalogue {
  const offers = library.offers.filter(
    (offer, index, all) => all.findIndex(({ handle }) => handle === offer.handle) === index,
  );
  const sources = offers.map((offer) => {
    const { fontName, packageInfo, license } = offer.catalogue;
    const dir = draft.config.sources[offer.index]?.dir;
    const style = offer.asStyle ? ` (${offer.asStyle})` : '';
    const label = typeof dir === 'string' ? `${dir}/` : fontName + style;
    return {
      key: offer.handle,
      label,
      packageInfo,
      styles: orderedStyles([offer]),
      attribution: license?.attribution,
      license: license?.text,
    };
  });
  const indexes = new Map(sources.map(({ key }, index) => [key, index]));
  return {
    sources,
    icons: library.entries().map(({ source, name, styles }) => {
      const index = indexes.get(source) as number;
      return [index, name, sources[index].styles.filter((style) => styles.includes(style))];
    }),
  };
}

/** Places in the catalogue, best first. A selected icon is also found by its new name. */
export function searchView(bench: Workbench, query: string): number[] {
  const { library, named } = bench;
  const words = query.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  const renamed = named
    .filter(({ finalName, icon }) => finalName !== icon.name)
    .filter(({ finalName }) => words?.every((word) => finalName.toLowerCase().includes(word)))
    .map(({ source, icon }) => `${bench.keyAt(source.index)}:${icon.name}`);
  const places = new Map(library.entries().map(({ id }, index) => [id, index]));
  const found = library.search()(query);
  return [...new Set([...renamed, ...found.map(({ id }) => id)])].flatMap(
    (id) => places.get(id) ?? [],
  );
}

function selectedIcon(bench: Workbench, { named, planned, styles }: DescribedIcon): SelectedIcon {
  const { source, icon, name, finalName, listed, places = [], variants } = named;
  const { provider, perIcon } = bench.draft.config.sources[source.index];
  const { codepoints } = bench.draft.config;
  const layout = isRecord(perIcon) && Object.hasOwn(perIcon, icon.name) ? perIcon[icon.name] : {};
  const isVendors = Boolean(planned.variants[0].markup);
  return {
    source: bench.keyAt(source.index),
    name: icon.name,
    parts: partsOf(named).map((part) => [bench.keyAt(part.source.index), part.icon.name]),
    finalName,
    collidesAs: finalName === name || isVendors || !listed ? undefined : name,
    listed: listed && !(isVendors && places.length > 0),
    places: [...new Set(places.slice(0, 20).map(placeLabel))],
    styles,
    isPinned: isRecord(codepoints) && Object.hasOwn(codepoints, finalName),
    isVendors,
    layout:
      provider === 'svg' || provider === 'iconify' ? (layout as SelectedIcon['layout']) : undefined,
    warnings: variants.flatMap(({ warnings = [] }) => warnings),
  };
}

export function stateView(bench: Workbench): StudioState {
  const { draft, built, fault, library, revision, catalogueRevision } = bench;
  const { config, file, conflict } = draft;
  const { options } = draft.job();
  const isBlank = built?.plan.icons.length === 0 && !config.scan;
  return {
    file: basename(file.path),
    isCode: !isJsonFile(file.path),
    isNew: !file.bytes,
    changes: draft.changes,
    settings: {
      prefix: bench.prefix,
      outDir: String(config.outDir ?? ''),
      merge: Boolean(config.merge),
      formats: options.formats,
      outputs: options.writeOutFiles,
    },
    choices: { formats: [...FORMAT_NAMES], outputs: [...OUTPUT_NAMES] },
    styles: Object.fromEntries(
      config.sources.map(({ styles }, index) => [
        bench.keyAt(index),
        styles as string[] | undefined,
      ]),
    ),
    icons: built ? describeIcons(built).map((icon) => selectedIcon(bench, icon)) : [],
    broken: bench.broken.map(({ source, icon, asked, message }) => ({
      source: bench.keyAt(source.index),
      name: icon?.name ?? asked,
      message,
    })),
    bytes: built?.plan.bytes ?? { before: 0, after: 0 },
    // That nothing is selected yet is no news.
    warnings: [
      ...new Set([
        ...(conflict ? [conflict] : []),
        ...library.warnings,
        ...(built?.reporter.warnings ?? []).slice(0, isBlank ? -1 : undefined),
      ]),
    ],
    fault,
    revision,
    catalogueRevision,
  };
}
