import { basename } from 'node:path';
import { isJsonFile } from '../core/config/find-and-read.ts';
import { OUTPUT_NAMES } from '../core/emit/choices.ts';
import { FORMAT_NAMES } from '../font/formats.ts';
import { describeIcons, type DescribedIcon } from '../project/preview.ts';
import type { SourceEntry } from '../project/edit/json-changes.ts';
import { partsOf } from '../core/plan/join.ts';
import { placeLabel } from '../core/select/scanned-icons.ts';
import { orderedStyles } from '../core/select/open-sources.ts';
import { isRecord } from '../base/options/validate.ts';
import { numbered } from '../base/text/safe-name.ts';
import type { SelectedIcon, StudioCatalogue, StudioState } from './page-data.ts';
import type { Workbench } from './workbench.ts';

export function catalogueView({ library, draft }: Workbench): StudioCatalogue {
  const availableSources = library.availableSources.filter(
    (available, index, all) => all.findIndex(({ handle }) => handle === available.handle) === index,
  );
  const identities = new Set<string>();
  const sources = availableSources.map((available) => {
    const { fontName, packageInfo, license } = available.catalogue;
    const { dir, file, files }: Partial<SourceEntry> = draft.config.sources[available.index] ?? {};
    const style = available.asStyle ? ` (${available.asStyle})` : '';
    const label = typeof dir === 'string' ? `${dir}/` : fontName + style;
    const identity = numbered(`${label} ${String(dir ?? file ?? files ?? '')}`, (one) =>
      identities.has(one),
    );
    identities.add(identity);
    return {
      key: available.handle,
      identity,
      label,
      packageInfo,
      styles: orderedStyles([available]),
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

/**
 * Returns indexes into the catalogue, best match first. A selected icon is also found by its new
 * name.
 */
export function searchView(workbench: Workbench, query: string): number[] {
  const { library, named } = workbench;
  const entries = library.entries();
  const places = new Map(entries.map(({ id }, index) => [id, index]));
  const renamed = named
    .filter(({ finalName, icon }) => finalName !== icon.name)
    .flatMap(({ source, icon, finalName }) => {
      const place = places.get(`${workbench.keyAt(source.index)}:${icon.name}`);
      return place === undefined ? [] : [{ ...entries[place], name: finalName }];
    });
  const found = library.search()(query, renamed);
  return [...new Set(found.flatMap(({ id }) => places.get(id) ?? []))];
}

function selectedIcon(
  workbench: Workbench,
  { named, planned, styles }: DescribedIcon,
): SelectedIcon {
  const { source, icon, name, finalName, listed, places = [], variants } = named;
  const { provider, perIcon } = workbench.draft.config.sources[source.index];
  const { codepoints } = workbench.draft.config;
  const layout = isRecord(perIcon) && Object.hasOwn(perIcon, icon.name) ? perIcon[icon.name] : {};
  const keepsVendorClass = Boolean(planned.variants[0].markup);
  return {
    source: workbench.keyAt(source.index),
    name: icon.name,
    parts: partsOf(named).map((part) => [workbench.keyAt(part.source.index), part.icon.name]),
    finalName,
    collidesAs: finalName === name || keepsVendorClass || !listed ? undefined : name,
    listed: listed && !(keepsVendorClass && places.length > 0),
    places: [...new Set(places.slice(0, 20).map(placeLabel))],
    styles,
    isPinned: isRecord(codepoints) && Object.hasOwn(codepoints, finalName),
    keepsVendorClass,
    layout:
      provider === 'svg' || provider === 'iconify' ? (layout as SelectedIcon['layout']) : undefined,
    warnings: variants.flatMap(({ warnings = [] }) => warnings),
  };
}

export function stateView(workbench: Workbench): StudioState {
  const { draft, built, fault, library, revision, catalogueRevision, startedAt } = workbench;
  const { config, file, conflict } = draft;
  const { options } = draft.job();
  return {
    file: basename(file.path),
    isCode: !isJsonFile(file.path),
    isNew: !file.bytes,
    changes: draft.changes,
    settings: {
      prefix: workbench.prefix,
      outDir: String(config.outDir ?? ''),
      merge: Boolean(config.merge),
      formats: options.formats,
      outputs: options.writeOutFiles,
    },
    choices: { formats: [...FORMAT_NAMES], outputs: [...OUTPUT_NAMES] },
    styles: Object.fromEntries(
      config.sources.map(({ styles }, index) => [
        workbench.keyAt(index),
        styles as string[] | undefined,
      ]),
    ),
    icons: built ? describeIcons(built).map((icon) => selectedIcon(workbench, icon)) : [],
    broken: workbench.broken.map(({ source, icon, asked, message }) => ({
      source: workbench.keyAt(source.index),
      name: icon?.name ?? asked,
      message,
    })),
    bytes: built?.plan.bytes ?? { before: 0, after: 0 },
    warnings: [
      ...new Set([
        ...(conflict ? [conflict] : []),
        ...library.warnings,
        ...(built?.reporter.warnings ?? []),
      ]),
    ],
    fault,
    revision,
    catalogueRevision,
    startedAt,
  };
}
