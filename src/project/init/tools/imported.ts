import { posix, relative } from 'node:path';
import { isUsableCodePoint } from '../../../core/config/font-options.ts';
import { ALL_ICONS } from '../../../core/select/listed-icons.ts';
import { ASCENT, UNITS_PER_EM } from '../../../font/outline.ts';
import { withSlashes } from '../../../base/disk/paths.ts';
import { nameFromPath, splitPin } from '../../../providers/svg-files.ts';
import { numbered, ownSpelling, safeName } from '../../../base/text/safe-name.ts';
import { unicodeLabel } from '../../../base/text/code-points.ts';
import type { ConfigData, SourceEntry } from '../../edit/json-changes.ts';

export interface Imported {
  config: ConfigData;
  /** What differs from the other tool's result. */
  notes: string[];
  /** Some icons are left out, and a note names them. */
  isIncomplete?: boolean;
  /** New files that the config needs, by their path relative to the config. */
  files?: Map<string, string>;
}

/** An icon as the other tool had it. */
export interface OldIcon {
  /** Relative to the source's folder. */
  file: string;
  /** Its name, then its aliases. */
  names: string[];
  codePoint: number;
  isSpacer?: boolean;
  colors?: boolean;
}

export function pathFrom(cwd: string, path: string): string {
  return withSlashes(relative(cwd, path)) || '.';
}

/** One note that lists the items, or no note if there are none. */
export function listNote(lead: string, items: string[]): string[] {
  return items.length > 0 ? [`${lead}: ${items.join(', ')}.`] : [];
}

function unlessEmpty<Value>(entries: [string, Value][]): Record<string, Value> | undefined {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** `descent` is the part of the old font's em that lay below the baseline. */
export function baselineNotes(descent: number): string[] {
  const drop = Number((1 - ASCENT / UNITS_PER_EM - descent).toFixed(4));
  if (Math.abs(drop) < 0.05) return [];
  return [
    `In a line of text, icons sit ${Math.abs(drop)} em ${drop > 0 ? 'lower' : 'higher'} than before. To undo that, give them "vertical-align: ${drop}em".`,
  ];
}

/** Of two icons with one name the later keeps it, as in a stylesheet. */
function withNewNames(icons: OldIcon[]): { named: OldIcon[]; changes: string[] } {
  const owners = new Map(icons.flatMap((icon) => icon.names.map((name) => [name, icon] as const)));
  const isKept = (name: string): boolean => safeName(name) === name || ownSpelling(name) === name;
  const taken = new Set([...owners.keys()].filter((name) => safeName(name) === name));
  const changes: string[] = [];
  const named = icons.map((icon) => {
    const names = [...new Set(icon.names)].map((old) => {
      const isFree = safeName(old) === old || !taken.has(safeName(old));
      if (isKept(old) && isFree && owners.get(old) === icon) {
        taken.add(safeName(old));
        return old;
      }
      const name = numbered(safeName(old), (next) => taken.has(next));
      taken.add(name);
      changes.push(`${owners.get(old) === icon ? '' : 'an earlier '}"${old}" is now "${name}"`);
      return name;
    });
    return { ...icon, names };
  });
  return { named, changes };
}

function isNamedByPath({ file, names }: OldIcon): boolean {
  const { dir, name } = posix.parse(file);
  return names.length === 1 && names[0] === nameFromPath(posix.join(dir, splitPin(name).stem));
}

/** The source and the code points that give these icons their old names and characters. */
export function svgSource(
  dir: string,
  icons: OldIcon[],
): { source: SourceEntry; codepoints: Record<string, number>; notes: string[] } {
  const { named, changes } = withNewNames(icons);
  const byCodePoint = new Map(named.toReversed().map((icon) => [icon.codePoint, icon]));
  const keepsCodePoint = (icon: OldIcon): boolean =>
    isUsableCodePoint(icon.codePoint) && byCodePoint.get(icon.codePoint) === icon;
  const all = named.flatMap((icon) =>
    icon.names.map((originalName) => ({ originalName, name: safeName(originalName), icon })),
  );
  const spacers = all.filter(({ icon }) => icon.isSpacer).map(({ name }) => name);
  return {
    source: {
      provider: 'svg',
      dir,
      icons: [ALL_ICONS],
      names: unlessEmpty(
        all
          .filter(({ icon }) => !isNamedByPath(icon))
          .map(({ originalName, icon }) => [originalName, icon.file]),
      ),
      spacers: spacers.length > 0 ? spacers : undefined,
      perIcon: unlessEmpty(
        all.filter(({ icon }) => icon.colors).map(({ name }) => [name, { colors: true }]),
      ),
    },
    codepoints: Object.fromEntries(
      all
        .filter(({ icon }) => keepsCodePoint(icon))
        .map(({ name, icon }) => [name, icon.codePoint]),
    ),
    notes: [
      ...listNote('These names change, so change them in your markup', changes),
      ...listNote(
        'These icons get new code points, since theirs are taken or do not draw',
        named
          .filter((icon) => !keepsCodePoint(icon))
          .map(({ names, codePoint }) => `${names[0]} (${unicodeLabel(codePoint)})`),
      ),
      ...listNote('These icons draw nothing, and are kept as spacers', spacers),
    ],
  };
}
