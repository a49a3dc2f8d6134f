import { readFileSync, statSync } from 'node:fs';
import { parse, relative } from 'node:path';
import { Cache } from '../../base/cache/cache.ts';
import { Drawer } from '../../core/plan/draw.ts';
import { ALL_ICONS } from '../../core/select/listed-icons.ts';
import { withSlashes } from '../../base/disk/paths.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { formatBytes } from '../../base/text/figures.ts';
import { decodeFont } from '../../font/decode.ts';
import { nameFromPath, decodeSvg, splitPin } from '../../providers/svg-files.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { safeName, numbered } from '../../base/text/safe-name.ts';
import { LIMITS } from '../../svg/faults.ts';
import type { Draft } from '../draft.ts';
import { SOURCES_FOLDER as FOLDER } from '../init/tools/icon-set.ts';
import { openAvailableSources, type AvailableSource } from '../sources/available-sources.ts';
import { addIconSet } from './add-icon-set.ts';
import { IconEditor } from './icon-editor.ts';
import { Upload } from './upload.ts';

export interface AddedFile {
  /** Relative to the config. */
  path: string;
  /** The index of its source in the config. */
  source: number;
  /** The icon's name. Undefined for a font or an icon set, which adds all of its icons. */
  name?: string;
  warnings: string[];
}

function existsWithOtherContent(draft: Draft, path: string, bytes: Buffer): boolean {
  return readIfExists(draft.resolveInside(path))?.equals(bytes) === false;
}

function addFont(upload: Upload, fileName: string, bytes: Buffer): AddedFile {
  const { draft } = upload;
  const { name, ext } = parse(fileName);
  const pathOf = (stem: string): string => `${FOLDER}/fonts/${stem}${ext.toLowerCase()}`;
  const isTaken = (stem: string): boolean => existsWithOtherContent(draft, pathOf(stem), bytes);
  const wanted = safeName(name);
  const path = pathOf(
    isTaken(wanted) && upload.replaces(pathOf(wanted)) ? wanted : numbered(wanted, isTaken),
  );
  upload.write([[path, bytes]]);
  const { sources } = draft.config;
  if (!sources.some(({ file }) => file === path))
    sources.push({ provider: 'font', file: path, icons: [ALL_ICONS] });
  return { path, source: sources.findIndex(({ file }) => file === path), warnings: [] };
}

/** The project's own SVG files that have this icon name, in any source. */
function filesNamed(
  draft: Draft,
  availableSources: AvailableSource[],
  name: string,
): { available: AvailableSource; path: string }[] {
  return availableSources.flatMap((available) => {
    const file = available.handle === 'svg' && available.catalogue.find(name)?.file;
    const path = file && withSlashes(relative(draft.file.dir, file));
    return path && draft.contains(path) && !path.includes('node_modules')
      ? { available, path }
      : [];
  });
}

/** Writes the file, over the one of the same name or under a free name, and adds it to the config. */
async function storeSvg(
  upload: Upload,
  wanted: string,
  bytes: Buffer,
): Promise<Required<Omit<AddedFile, 'warnings'>>> {
  const { draft } = upload;
  const { config, file } = draft;
  const availableSources = await openAvailableSources(config, file.dir, () => {}, false);
  const pathOf = (name: string): string => `${FOLDER}/${name}.svg`;
  const all = filesNamed(draft, availableSources, wanted);
  const known = all.find(({ path }) => !existsWithOtherContent(draft, path, bytes)) ?? all.at(0);
  const old = known?.path ?? pathOf(wanted);
  const overwrites = !existsWithOtherContent(draft, old, bytes) || upload.replaces(old);
  if (known && overwrites) {
    const { available, path } = known;
    upload.write([[path, bytes]]);
    new IconEditor(config, file.dir).include({
      available,
      entry: config.sources[available.index],
      name: wanted,
    });
    return { path, source: available.index, name: wanted };
  }

  const isTaken = (name: string): boolean =>
    [pathOf(name), ...filesNamed(draft, availableSources, name).map(({ path }) => path)].some(
      (path) => existsWithOtherContent(draft, path, bytes),
    );
  const name = overwrites ? wanted : numbered(wanted, isTaken);
  upload.write([[pathOf(name), bytes]]);
  let entry = config.sources.find(({ provider, dir }) => provider === 'svg' && dir === FOLDER);
  if (!entry)
    config.sources.push((entry = { provider: 'svg', dir: FOLDER, files: '*.svg', icons: [] }));
  if (entry.icons && !entry.icons.includes(ALL_ICONS))
    entry.icons = [...new Set([...entry.icons, name])];
  return { path: pathOf(name), source: config.sources.indexOf(entry), name };
}

/**
 * Checks an SVG file, a font or another tool's set, copies it into the project, and lists it in the
 * draft. `stylesheet` is the style.css that came with IcoMoon's selection.json.
 */
export async function addFile(
  draft: Draft,
  given: string,
  bytes: Buffer,
  upload = new Upload(draft),
  stylesheet?: Buffer,
): Promise<AddedFile> {
  const fileName = given.replace(/^.*[/\\]/s, '').slice(-120);
  if (/\.([ot]tf|woff2?)$/i.test(fileName)) {
    await decodeFont(bytes, fileName);
    return addFont(upload, fileName, bytes);
  }
  if (/\.json$/i.test(fileName)) return addIconSet(upload, fileName, bytes, stylesheet);
  if (!/\.svg$/i.test(fileName))
    throw new IconweldError(
      `${fileName} is not an SVG file or a font. Use .svg, .ttf, .otf, .woff or .woff2, or the .json of IcoMoon or Fontello.`,
    );
  if (bytes.length > LIMITS.bytes)
    throw new IconweldError(
      `${fileName} is over the limit of ${formatBytes(LIMITS.bytes)}. Simplify it.`,
    );
  const svg = decodeSvg(bytes);
  if (/<font[\s>][^]*<glyph\s/.test(svg) && !/<(path|use|text)\s/.test(svg))
    return addFont(upload, fileName, bytes);

  const drawn = await new Drawer(new Cache()).draw({ svg, label: fileName }, 'normal');
  const { stem, codePoint } = splitPin(fileName.slice(0, -'.svg'.length));
  const wanted = nameFromPath(stem).replace(/^(?=u[\da-f]{4})/, 'icon-');
  const added = await storeSvg(upload, wanted, bytes);
  const { config } = draft;
  // An icon that is in the build already keeps its code point.
  const isKnown = upload.built?.named.some(
    ({ icon }) => icon.file === draft.resolveInside(added.path),
  );
  if (codePoint !== undefined && !isKnown)
    config.codepoints = { ...(config.codepoints as object), [added.name]: codePoint };
  return { ...added, warnings: drawn?.warnings ?? [] };
}

export function readProjectSvg(draft: Draft, path: string): Buffer {
  const stats = statSync(draft.resolveInside(path), { throwIfNoEntry: false });
  if (stats?.isFile() && stats.size <= LIMITS.bytes) return readFileSync(draft.resolveInside(path));
  throw new IconweldError(
    `${path} ${stats ? "is not a file of an icon's size" : 'does not exist'}. Give the path of an SVG file in the project.`,
  );
}
