import { posix, resolve } from 'node:path';
import * as v from 'valibot';
import { ConfigError, IconweldError } from '../base/errors/errors.ts';
import { findFiles, splitGlob, type Match } from '../base/disk/find-files.ts';
import { input } from '../base/disk/input-stamps.ts';
import { isDirectory, shownPath, withSlashes } from '../base/disk/paths.ts';
import { ensure, once } from '../base/timing/compute-once.ts';
import { ownSpelling, safeName } from '../base/text/safe-name.ts';
import type { Catalogue, Icon } from './contract.ts';
import { defineSource, NO_STYLES } from './definition.ts';
import { provenanceOf } from './provenance.ts';
import { nameFromPath, parseSvgPath, readSvgFile } from './svg-files.ts';
import { hasColours, layoutOf, layoutOptions, warnOfUnknownIcons } from './svg-layout.ts';

/** The argument of `getIconId`. It has the same fields as in fantasticon. */
export interface SvgFile {
  /** Without the extension. */
  basename: string;
  relativeDirPath: string;
  relativeFilePath: string;
  absoluteFilePath: string;
  index: number;
}

/** The option `names`, by absolute path. */
function givenNames(
  names: Record<string, string>,
  root: string,
  matches: Match[],
): Map<string, string[]> {
  const paths = once(() => new Set(matches.map(({ path }) => resolve(path))));
  const given = new Map<string, string[]>();
  for (const [name, file] of Object.entries(names)) {
    const path = resolve(root, withSlashes(file));
    if (!paths().has(path))
      throw new ConfigError(
        `The option "names" gives "${name}" the file ${path}, which is not among the source's SVG files. Mend the path, or remove the name.`,
      );
    ensure(given, path, () => []).push(name);
  }
  return given;
}

export const svg = defineSource({
  options: {
    /** A folder of SVG files, with its subfolders. */
    dir: v.optional(v.string()),
    /** Files or globs, relative to `dir` where that is given. */
    files: v.optional(v.union([v.string(), v.array(v.string())])),
    /** Gives a file's icon name, in place of the one from its path. */
    getIconId: v.optional(
      v.custom<(file: SvgFile) => string>(
        (value) => typeof value === 'function',
        'expected a function',
      ),
    ),
    /** Files by icon name, in place of the names from their paths. Several names may share a file. */
    names: v.optional(v.record(v.string(), v.string()), {}),
    /** Icons that are meant to draw nothing, and only take up their width. */
    spacers: v.optional(v.array(v.string()), []),
    /** Keeps what lies outside the viewBox. */
    overflow: v.optional(v.boolean()),
    ...layoutOptions,
  },
  async open(options, context): Promise<Catalogue> {
    const { dir, files, getIconId } = options;
    if (dir === undefined && files === undefined) {
      throw new ConfigError(
        'An SVG source needs the option "dir" or "files". Name a folder or globs.',
      );
    }
    const root = resolve(context.cwd, withSlashes(dir ?? '.'));
    if (!isDirectory(input(root)))
      throw new ConfigError(`The option "dir" names ${root}, which is not a folder.`);
    const patterns = [files ?? '**/*.svg'].flat();
    for (const pattern of patterns) context.watch(splitGlob(pattern.replace(/^!/, ''), root).base);
    const found = await findFiles(patterns, {
      cwd: root,
      skip: context.outDir ? [context.outDir] : [],
    });
    const matches = found.filter(({ path }) => /\.svg$/i.test(path));
    if (matches.length === 0)
      context.warn(`No SVG file matches ${patterns.join(', ')} in ${root}.`);

    const entries = new Map<string, { path: string; pinned?: number }>();
    const spellings = new Map<string, string>();
    const clashes: string[] = [];
    const given = givenNames(options.names, root, matches);
    matches.forEach(({ path, base }, index) => {
      const relativeFilePath = shownPath(
        dir !== undefined && path.startsWith(root) ? root : base,
        path,
      );
      const { dir: relativeDirPath, name: basename } = posix.parse(relativeFilePath);
      const { words: fromPath, codePoint } = parseSvgPath(relativeFilePath);
      const chosen = getIconId?.({
        basename,
        relativeDirPath,
        relativeFilePath,
        absoluteFilePath: path,
        index,
      });
      const usual = chosen ? String(chosen) : fromPath;
      for (const words of (given.size > 0 && given.get(resolve(path))) || [usual]) {
        const name = safeName(words);
        const spelling = ownSpelling(words);
        if (spelling) spellings.set(name, spelling);
        const first = entries.get(name);
        if (first)
          clashes.push(
            `${shownPath(context.cwd, first.path)} and ${shownPath(context.cwd, path)} are both named "${name}". Rename one.`,
          );
        entries.set(name, { path, pinned: codePoint });
      }
    });
    if (clashes.length > 0) throw new IconweldError(clashes.join('\n'));
    warnOfUnknownIcons(options.perIcon, (name) => entries.has(name), context.warn);

    return {
      prefix: 'svg',
      fontName: 'SVG Icons',
      fontFileName: 'svg-icons',
      ...provenanceOf(matches[0]?.base ?? root, 'SVG files'),
      styles: NO_STYLES,
      wholeByDefault: true,
      spellings,
      names: () => [...entries.keys()],
      find(asked): Icon | undefined {
        const name = entries.has(asked) ? asked : nameFromPath(asked);
        const entry = entries.get(name);
        if (!entry) return undefined;
        const label = shownPath(context.cwd, entry.path);
        const text = once(() => readSvgFile(entry.path, label));
        return {
          name,
          styles: NO_STYLES,
          pinned: entry.pinned,
          file: entry.path,
          glyph: () => ({
            svg: text(),
            label,
            layout: layoutOf(options, name),
            colors: hasColours(options, name),
            overflow: options.overflow,
            blank: options.spacers.includes(name) || undefined,
          }),
          svg: text,
        };
      },
    };
  },
});
