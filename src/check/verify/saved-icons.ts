// The file of `--save`: the icons that pages showed, for `shrink --scan`.
import { dirname, resolve } from 'node:path';
import { commit } from '../../base/disk/commit.ts';
import { fileAbove, isDirectory } from '../../base/disk/paths.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { decodeText } from '../../base/text/encodings.ts';
import { compareText } from '../../base/text/strings.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { SAVED_ICONS_HEADING } from '../../site/uses/keep.ts';
import type { ShownIcon } from './findings.ts';

export interface Saved {
  file: string;
  /** How many lines of icons the file has, and how many of them are new. */
  icons: number;
  added: number;
  /** The pages that list a font's icons, which were left out. */
  galleries: string[];
}

/**
 * The limit is high: mistaking a page for a gallery may lose an icon, while the opposite only costs
 * bytes.
 */
const FEWEST_IN_GALLERY = 200;

/** Reads and validates the file. Call it before the crawl too, so that a wrong path fails early. */
export function readSavedIcons(file: string): string[] {
  if (isDirectory(file))
    throw new ConfigError(
      `--save names ${file}, which is a folder. Name a file, such as icons.txt.`,
    );
  const blocker = fileAbove(file);
  if (blocker !== undefined)
    throw new ConfigError(
      `--save names ${file}, but ${blocker} is a file and not a folder. Choose another path.`,
    );
  const text = decodeText(readIfExists(file) ?? Buffer.alloc(0));
  const [heading = SAVED_ICONS_HEADING, ...lines] = text.match(/\S(.*\S)?/g) ?? [];
  if (heading !== SAVED_ICONS_HEADING)
    throw new ConfigError(
      `${file} is no list that --save wrote, and will not be overwritten. Choose another name.`,
    );
  return lines;
}

export function saveIcons(file: string, shown: ShownIcon[]): Saved {
  const groups = new Map<string, ShownIcon[]>();
  for (const one of shown) ensure(groups, `${one.page} ${one.family}`, () => []).push(one);
  const earlier = new Set(readSavedIcons(file));
  const lines = new Set(earlier);
  const galleries = new Set<string>();
  for (const group of groups.values())
    if (new Set(group.map(({ icon }) => icon)).size >= FEWEST_IN_GALLERY)
      galleries.add(group[0].page);
    else for (const { icon, styles } of group) lines.add([icon, ...styles].join(' '));
  const text = `${[SAVED_ICONS_HEADING, ...[...lines].toSorted(compareText)].join('\n')}\n`;
  const path = resolve(file);
  commit({ dir: dirname(path), writes: [{ path, data: () => text }] });
  return { file, icons: lines.size, added: lines.size - earlier.size, galleries: [...galleries] };
}
