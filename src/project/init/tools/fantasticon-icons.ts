import { join, posix, relative } from 'node:path';
import slugify from 'slugify';
import { Cache } from '../../../base/cache/cache.ts';
import { Drawer } from '../../../core/plan/draw.ts';
import { findFiles } from '../../../base/disk/find-files.ts';
import { withSlashes } from '../../../base/disk/paths.ts';
import { ensure } from '../../../base/timing/compute-once.ts';
import { readSvgFile } from '../../../providers/svg-files.ts';
import type { SvgFile } from '../../../providers/svg.ts';
import { viewportOf } from '../../../svg/viewport.ts';
import { parseSvg } from '../../../svg/xml.ts';
import type { OldIcon } from './imported.ts';

const FIRST_CODE_POINT = 0xf101;

export interface FileIcon extends OldIcon {
  /** Absent where the file cannot be drawn, which the build reports. */
  size?: { width: number; height: number };
}

function defaultIconId({ relativeDirPath, basename }: SvgFile): string {
  const words = posix.join(relativeDirPath, basename).split(/[/.]/);
  return slugify(words.join(' '), { remove: /["'`]/g });
}

async function inspect(drawer: Drawer, path: string): Promise<Pick<FileIcon, 'size' | 'isSpacer'>> {
  try {
    const svg = readSvgFile(path, path);
    const { glyph, tone } = (await drawer.draw({ svg, label: path, blank: true }, 'normal')) ?? {};
    const root = parseSvg(svg);
    const [, , width = 0, height = 0] = viewportOf(root)?.viewBox ?? [];
    const stated = (name: string): number => Number(root.attributes[name]?.replace(/px$/, ''));
    return {
      isSpacer: glyph?.data.length === 0 && !tone,
      size: { width: stated('width') || width, height: stated('height') || height },
    };
  } catch {
    return {};
  }
}

/**
 * Gives each SVG file the name and code point that fantasticon would. `known` has those that it
 * recorded.
 */
export async function fantasticonIcons(
  inputDir: string,
  known: ReadonlyMap<string, number>,
  getIconId: (file: SvgFile) => unknown = defaultIconId,
): Promise<FileIcon[]> {
  // fantasticon numbers files in reverse alphabetical order, and those in subfolders last.
  const files = (await findFiles(['**/*.svg'], { cwd: inputDir }))
    .map((match) => withSlashes(relative(inputDir, match.path)))
    .toSorted((a, b) => Number(a.includes('/')) - Number(b.includes('/')) || (a < b ? 1 : -1));
  const ids = files.map((relativeFilePath, index) => {
    const { dir: relativeDirPath, name: basename } = posix.parse(relativeFilePath);
    const absoluteFilePath = join(inputDir, relativeFilePath);
    return String(
      getIconId({ basename, relativeDirPath, relativeFilePath, absoluteFilePath, index }),
    );
  });
  // A name with no file of its own is an alias of the icon at its code point.
  const hasFile = new Set(ids);
  const aliases = new Map<number, string[]>();
  for (const [id, codePoint] of known)
    if (!hasFile.has(id)) ensure(aliases, codePoint, () => []).push(id);

  const taken = new Set(known.values());
  const drawer = new Drawer(new Cache());
  const icons: FileIcon[] = [];
  let next = FIRST_CODE_POINT;
  for (const [index, file] of files.entries()) {
    while (taken.has(next)) next++;
    const codePoint = known.get(ids[index]) ?? next++;
    const names = [ids[index], ...(aliases.get(codePoint) ?? [])];
    aliases.delete(codePoint);
    icons.push({ file, names, codePoint, ...(await inspect(drawer, join(inputDir, file))) });
  }
  return icons;
}

/**
 * The icons whose size changes. We make each one em high; fantasticon scales by the highest icon,
 * or by the longer side.
 */
export function resizedIcons(icons: FileIcon[], normalize: boolean): string[] {
  const highest = icons.reduce((most, { size }) => Math.max(most, size?.height ?? 0), 0);
  return icons
    .filter(({ size }) => size && size.height < 0.98 * (normalize ? size.width : highest))
    .map(({ names }) => names[0]);
}
