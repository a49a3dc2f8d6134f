import { readdirSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { parseJson } from '../../core/config/find-and-read.ts';
import type { Named } from '../../core/plan/names.ts';
import { isDirectory } from '../../base/disk/paths.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import type { PlannedIcon } from '../../core/emit/plan.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { nameFromPath } from '../../providers/svg-files.ts';
import { decodeText } from '../../base/text/encodings.ts';
import { numbered, safeName } from '../../base/text/safe-name.ts';
import { readIconSet } from '../init/import-config.ts';
import { fromIconSet, SOURCES_FOLDER } from '../init/tools/icon-set.ts';
import { listNote } from '../init/tools/imported.ts';
import { joinSelectors, withPrefix } from './base-selector.ts';
import { changesBetween, type ConfigData, type SourceEntry } from './json-changes.ts';
import type { Upload } from './upload.ts';

type Pins = Record<string, number>;

/** An imported icon set, before it is added to the project. */
interface ImportedSet {
  entry: SourceEntry;
  /** The SVG texts, by file name. */
  drawings: Map<string, string>;
  pins: Pins;
}

/** The icons that the project has before the import. */
interface ExistingIcons {
  named: Named[];
  icons: PlannedIcon[];
}

/** Gives the set's icons their code points, except those whose name or code point is in use. */
function pinFreeCodePoints(config: ConfigData, wanted: Pins, icons: PlannedIcon[]): string[] {
  const names = new Set(icons.map(({ name }) => name));
  const pinned = (config.codepoints ?? {}) as Pins;
  const taken = new Set([
    ...Object.values(pinned),
    ...icons.flatMap(({ variants }) => variants.map(({ codePoint }) => codePoint)),
  ]);
  const isFree = (name: string): boolean =>
    pinned[name] === wanted[name] || (!names.has(name) && !taken.has(wanted[name]));
  const free = Object.entries(wanted).filter(([name]) => isFree(name));
  config.codepoints = { ...pinned, ...Object.fromEntries(free) };
  return listNote(
    'These icons get new code points, since the project has their names or code points already',
    Object.keys(wanted).filter((name) => !isFree(name)),
  );
}

/** Each icon's file, by the icon's name. */
function filesByName({ entry, drawings }: ImportedSet): Map<string, string> {
  const given = Object.entries((entry.names ?? {}) as Record<string, string>);
  const usual = [...drawings.keys()].filter((file) => !given.some(([, named]) => named === file));
  return new Map([
    ...usual.map((file) => [nameFromPath(posix.parse(file).name), file] as const),
    ...given.map(([name, file]) => [safeName(name), file] as const),
  ]);
}

/** Two SVG files cannot share a name, so the set's icon gets a number. */
function renameDuplicates(incoming: ImportedSet, { named }: ExistingIcons): string[] {
  const files = filesByName(incoming);
  const own = new Map(
    named.flatMap(({ name, icon: { file } }) => (file?.match(/\.svg$/i) ? [[name, file]] : [])),
  );
  const renames = [...files].flatMap(([name, file]) => {
    const other = own.get(name);
    if (!other || readIfExists(other)?.toString() === incoming.drawings.get(file)) return [];
    return [[name, numbered(name, (next) => own.has(next) || files.has(next))] as const];
  });
  const rename = new Map(renames);
  if (rename.size > 0) incoming.entry.rename = Object.fromEntries(rename);
  incoming.pins = Object.fromEntries(
    Object.entries(incoming.pins).map(([name, pin]) => [rename.get(name) ?? name, pin]),
  );
  return listNote(
    'These icons get new names, since the project has theirs already',
    renames.map(([name, next]) => `"${name}" is now "${next}"`),
  );
}

/**
 * The options that a new version of a set overwrites in the old one's entry. Dropped icons stay on
 * disk, but are excluded.
 */
function fileOptionsFor(folder: string, { entry, drawings }: ImportedSet): Record<string, unknown> {
  const dropped = (isDirectory(folder) ? readdirSync(folder) : []).filter(
    (file) => /\.svg$/i.test(file) && !drawings.has(file),
  );
  const files = dropped.length > 0 ? ['*.svg', ...dropped.map((file) => `!${file}`)] : undefined;
  return { files, names: entry.names, spacers: entry.spacers };
}

/** The icons that both versions have keep their pins, new names and alignment. */
function replaceSet(
  config: ConfigData,
  earlier: SourceEntry,
  incoming: ImportedSet,
  { named, icons }: ExistingIcons,
): string[] {
  const files = filesByName(incoming);
  const own = named.filter(({ source }) => config.sources[source.index] === earlier);
  const removed = own.filter(({ asked }) => !files.has(asked)).map(({ finalName }) => finalName);
  const pinned = (config.codepoints ?? {}) as Pins;
  const kept = own.filter(({ asked, finalName }) => {
    const wanted = incoming.pins[asked];
    const pin = pinned[finalName];
    return wanted !== undefined && pin !== undefined && wanted !== pin;
  });
  config.codepoints = Object.fromEntries(
    Object.entries(pinned).filter(([name]) => !removed.includes(name)),
  );
  const perIcon = Object.entries({
    ...(incoming.entry.perIcon as object),
    ...(earlier.perIcon as object),
  }).filter(([name]) => files.has(name));
  earlier.perIcon = perIcon.length > 0 ? Object.fromEntries(perIcon) : undefined;
  const known = new Set([...own.map(({ asked }) => asked), ...(earlier.exclude ?? [])]);
  const added = Object.entries(incoming.pins).filter(([name]) => !known.has(name));
  const staying = icons.filter(({ name }) => !removed.includes(name));
  return [
    ...listNote('These icons are no longer in the set', removed),
    ...listNote(
      'These icons keep the code points that they have here',
      kept.map(({ finalName }) => finalName),
    ),
    ...pinFreeCodePoints(config, Object.fromEntries(added), staying),
  ];
}

/**
 * A project with no icons takes the set's settings, where it has none of its own. Every project
 * takes its `baseSelector`, without which the set's old markup would get no font.
 */
function adoptSettings(
  config: ConfigData,
  { baseSelector, ...settings }: Record<string, unknown>,
  { icons }: ExistingIcons,
): string[] {
  const oldPrefix = String(settings.prefix);
  const isEmpty = config.sources.length === 0 || (icons.length === 0 && !config.scan);
  for (const [option, value] of isEmpty ? Object.entries(settings) : [])
    if (value !== undefined) config[option] ??= value;
  const prefix = String(config.prefix ?? 'si');
  // In a project with icons, a selector for its own prefix would also catch helpers such as `si-ul`.
  const selector = withPrefix(String(baseSelector), oldPrefix, isEmpty ? prefix : oldPrefix);
  config.baseSelector = joinSelectors(config.baseSelector, selector);

  const notes: string[] = [];
  if (prefix !== oldPrefix)
    notes.push(
      `Its classes began with "${oldPrefix}-". Write class="${prefix} ${prefix}-NAME" now, or keep the old markup by setting the prefix to "${oldPrefix}".`,
    );
  if (settings.ligatures && !config.ligatures)
    notes.push('Its ligatures are off. Set "ligatures" in the config to keep them.');
  return notes;
}

/** Adds IcoMoon's JSON or Fontello's config.json, or replaces an earlier import of it. */
export async function addIconSet(
  upload: Upload,
  fileName: string,
  bytes: Buffer,
  stylesheet?: Buffer,
): Promise<{ path: string; source: number; warnings: string[] }> {
  const { draft } = upload;
  const { config, file } = draft;
  const data = await parseJson(decodeText(bytes), fileName);
  const set = await readIconSet(
    data,
    fileName,
    draft.resolveInside(`${SOURCES_FOLDER}/fonts`),
    stylesheet,
  );
  if (!set)
    throw new IconweldError(
      `${fileName} is neither IcoMoon's selection.json or .icomoon.json, nor Fontello's config.json. Use one of those, an SVG file or a font.`,
    );
  const { config: imported, files, notes } = fromIconSet(set, file.dir);
  const {
    $schema: _,
    outDir: __,
    sources: [entry],
    codepoints,
    ...settings
  } = imported;
  const drawings = new Map([...files].map(([path, svg]) => [posix.basename(path), svg]));
  const incoming = { entry, drawings, pins: codepoints as Pins };
  const entryAt = (path: unknown): SourceEntry | undefined =>
    config.sources.find(({ dir }) => dir === path);
  const existingIcons = async (known = upload.built): Promise<ExistingIcons> => {
    const built = config.sources.length > 0 ? (known ?? (await draft.preview())) : undefined;
    return { named: built?.named ?? [], icons: built?.plan.icons ?? [] };
  };

  const setFolder = `${SOURCES_FOLDER}/${String(settings.fontFileName)}`;
  const earlier = entryAt(setFolder);
  const fileOptions = fileOptionsFor(draft.resolveInside(setFolder), incoming);
  const hasChanged =
    entry.dir === setFolder
      ? changesBetween(earlier, { ...earlier, ...fileOptions }).length > 0
      : !entryAt(entry.dir);
  const replaces = earlier && hasChanged && upload.replaces(setFolder);
  const path = replaces ? setFolder : String(entry.dir);
  let existing = await existingIcons();
  upload.write([...drawings].map(([name, svg]) => [`${path}/${name}`, svg]));

  // Remove the font that was uploaded only to supply the set's drawings, or each icon would appear
  // twice.
  const font = config.sources.find(
    (source) =>
      typeof source.file === 'string' &&
      resolve(file.dir, source.file) === resolve(set.font ?? file.dir),
  );
  if (font) {
    config.sources = config.sources.filter((source) => source !== font);
    existing = await existingIcons(await draft.preview());
  }
  if (replaces) {
    notes.push(...replaceSet(config, earlier, incoming, existing));
    Object.assign(earlier, fileOptions);
  } else if (!entryAt(path)) {
    notes.push(...renameDuplicates(incoming, existing));
    notes.push(...pinFreeCodePoints(config, incoming.pins, existing.icons));
    notes.push(...adoptSettings(config, settings, existing));
    config.sources.push(entry);
  }
  return { path, source: config.sources.findIndex(({ dir }) => dir === path), warnings: notes };
}
