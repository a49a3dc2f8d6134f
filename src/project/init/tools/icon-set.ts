import { resolve } from 'node:path';
import { commit } from '../../../base/disk/commit.ts';
import { ConfigError } from '../../../base/errors/errors.ts';
import { isDirectory } from '../../../base/disk/paths.ts';
import { nameFromPath } from '../../../providers/svg-files.ts';
import { readIfExists } from '../../../base/disk/read-file.ts';
import { numbered, safeName } from '../../../base/text/safe-name.ts';
import { escapeMarkup } from '../../../base/text/strings.ts';
import { SCHEMA_PATH } from '../../edit/json-changes.ts';
import { svgSource, type Imported, type OldIcon } from './imported.ts';

/** The folder for imported drawings, beside the config. */
export const SOURCES_FOLDER = 'icon-sources';

export interface Paths {
  viewBox: number[];
  /** The attributes of each path. */
  paths: Record<string, string | number | undefined>[];
}

export type DrawnIcon = Omit<OldIcon, 'file' | 'isSpacer'> & (Paths | { svg: string });

/** An icon font from a tool that stores the drawings in its JSON, such as IcoMoon or Fontello. */
export interface IconSet {
  /** The file's name, for messages. */
  label: string;
  fontName: string;
  /** What stands before and after a name in its class. */
  affixes: [before: string, after: string];
  /** Absent where any class with the prefix gets the font. */
  baseSelector?: string;
  ligatures?: boolean;
  icons: DrawnIcon[];
  /** The path of the font that some drawings were taken from. */
  font?: string;
  /** Some icons could not be read, and a note names them. */
  isIncomplete?: boolean;
  notes: string[];
}

function drawingOf(icon: DrawnIcon): { svg: string; isSpacer: boolean } {
  if ('svg' in icon) return { svg: icon.svg, isSpacer: !icon.svg.includes('</') };
  const paths = icon.paths.filter(({ d }) => /[a-ln-y]/i.test(String(d)));
  return { svg: svgOf({ ...icon, paths }), isSpacer: paths.length === 0 };
}

function svgOf({ viewBox, paths }: Paths): string {
  const elements = paths.map((path) => {
    const attributes = Object.entries(path).flatMap(([name, value]) =>
      value === undefined ? [] : `${name}="${escapeMarkup(String(value))}"`,
    );
    return `  <path ${attributes.join(' ')}/>\n`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${viewBox.join(' ')}">\n${elements.join('')}</svg>\n`;
}

/** Our classes are `prefix-name`, so whatever follows the old prefix's last dash joins the name. */
function classesOf([before, after]: IconSet['affixes']): {
  prefix: string;
  rename(name: string): string;
  notes: string[];
} {
  const [, prefix, rest] = /^([a-z][\w-]*)-(\w*)$/i.exec(before) ?? [];
  if (prefix) return { prefix, rename: (name) => rest + name + after, notes: [] };
  const nearest = /[a-z][a-z\d]*/i.exec(before + after)?.[0] ?? 'icon';
  return {
    prefix: nearest,
    rename: (name) => name,
    notes: [
      `Each class changes from "${before}NAME${after}" to "${nearest}-NAME", so change them in your markup.`,
    ],
  };
}

/** The drawings become SVG files, in a folder that is new or has them already. */
export function fromIconSet(set: IconSet, cwd: string): Required<Imported> {
  if (set.icons.length === 0)
    throw new ConfigError(`${set.label} has no icons. Select some, and download it again.`);
  const { prefix, rename, notes: classNotes } = classesOf(set.affixes);
  const drawings = new Map<string, string>();
  const icons = set.icons.map((icon): OldIcon => {
    const names = icon.names.map(rename);
    // Windows reserves a few file names for devices.
    const stem = nameFromPath(names[0])
      .slice(0, 100)
      .replace(/^(con|prn|aux|nul|com\d|lpt\d)$/, '$1-icon');
    const file = `${numbered(stem, (next) => drawings.has(`${next}.svg`))}.svg`;
    const { svg, isSpacer } = drawingOf(icon);
    drawings.set(file, svg);
    return { ...icon, file, names, isSpacer };
  });
  const fontFileName = safeName(set.fontName).replace(/^_+/, '');
  const dir = numbered(
    `${SOURCES_FOLDER}/${fontFileName}`,
    (next) =>
      isDirectory(resolve(cwd, next)) &&
      [...drawings].some(
        ([file, svg]) => readIfExists(resolve(cwd, next, file))?.toString() !== svg,
      ),
  );
  const { source, codepoints, notes } = svgSource(dir, icons);
  return {
    config: {
      $schema: SCHEMA_PATH,
      outDir: 'iconweld',
      merge: true,
      prefix,
      baseSelector: set.baseSelector ?? `[class^="${prefix}-"], [class*=" ${prefix}-"]`,
      fontName: set.fontName,
      fontFileName,
      ligatures: set.ligatures || undefined,
      cssChoices: [],
      codepoints,
      // A font does not cut its glyphs off at their box.
      sources: [{ ...source, overflow: true }],
    },
    notes: [...classNotes, ...notes, ...set.notes],
    isIncomplete: set.isIncomplete ?? false,
    files: new Map([...drawings].map(([file, svg]) => [`${dir}/${file}`, svg])),
  };
}

export function writeDrawings(files: ReadonlyMap<string, string>, cwd: string): void {
  const writes = [...files].map(([file, svg]) => ({ path: resolve(cwd, file), data: () => svg }));
  commit({ dir: cwd, writes });
}
