// Puts a diff into words, for the terminal and the report alike.
import { formatBytes } from '../../base/text/figures.ts';
import type { Diff } from './diff.ts';

/** One style of an icon in one release. Without `style`, its default. */
export interface Side {
  name: string;
  style?: string;
}

export interface Change {
  subject: string;
  detail?: string;
  before?: Side;
  after?: Side;
}

export interface Group {
  title: string;
  isBreaking: boolean;
  changes: Change[];
}

const GONE: Record<Diff['gone'][number]['kind'], string> = {
  prefix: 'Class prefixes',
  class: 'Classes',
  family: 'Font families',
  ligature: 'Ligatures',
  glyph: 'Glyphs',
  file: 'Files',
};

/** Groups the changes by kind, breaking ones first. Empty groups are left out. */
export function groupsOf(diff: Diff): Group[] {
  const oldNames = new Map(diff.renamed.map(({ from, to }) => [to, from]));
  const earlier = (name: string, style?: string): Side => ({
    name: oldNames.get(name) ?? name,
    style,
  });
  const pair = ({ name, style }: Side): Change => ({
    subject: name,
    detail: style,
    before: earlier(name, style),
    after: { name, style },
  });
  const renames = (isAliased: boolean): Change[] =>
    diff.renamed
      .filter(({ aliased }) => aliased === isAliased)
      .map(({ from, to }) => ({
        subject: from,
        detail: `now ${to}`,
        before: { name: from },
        after: { name: to },
      }));
  const breaking: Record<string, Change[]> = {
    Removed: diff.removed.map((name) => ({ subject: name, before: { name } })),
    'Renamed, with no alias': renames(false),
    'Styles removed': diff.stylesRemoved.map(({ name, style }) => ({
      subject: name,
      detail: style,
      before: earlier(name, style),
    })),
    Renumbered: diff.renumbered.map(({ name, style, from, to, secondTone }) => ({
      subject: name,
      detail: `${style}${secondTone ? ', second tone' : ''}: ${from} to ${to}`,
      after: { name, style },
    })),
    ...Object.fromEntries(
      Object.entries(GONE).map(([kind, title]) => [
        `${title} that are gone`,
        diff.gone.filter((one) => one.kind === kind).map(({ name }) => ({ subject: name })),
      ]),
    ),
  };
  const others: Record<string, Change[]> = {
    Licences: diff.licenses.map(({ file, before, after }) => ({
      subject: file,
      detail: licenseChange(before, after),
    })),
    'Renamed, with an alias': renames(true),
    Redrawn: diff.redrawn.map(pair),
    'Same picture, other width': diff.respaced.map(pair),
    'Other default style': diff.defaultStyles.map(({ name, from, to }) => ({
      subject: name,
      detail: `${from} to ${to}`,
      before: earlier(name, from),
      after: { name, style: to },
    })),
    'Right-to-left text': diff.mirroring.map(({ name, mirrorInRtl }) => ({
      subject: name,
      detail: mirrorInRtl ? 'now mirrored' : 'no longer mirrored',
      after: { name },
    })),
    Added: diff.added.map((name) => ({ subject: name, after: { name } })),
    'Styles added': diff.stylesAdded.map(({ name, style }) => ({
      subject: name,
      detail: style,
      after: { name, style },
    })),
  };
  return [breaking, others].flatMap((groups) =>
    Object.entries(groups)
      .filter(([, changes]) => changes.length > 0)
      .map(([title, changes]) => ({ title, isBreaking: groups === breaking, changes })),
  );
}

function licenseChange(before?: string, after?: string): string {
  if (before === undefined) return `new: ${after}`;
  if (after === undefined) return `gone: ${before}`;
  return before === after ? 'its text changed' : `was: ${before}; now: ${after}`;
}

export function byteLines({ bytes }: Diff): string[] {
  return Object.entries(bytes).map(([kind, { before, after }]) => {
    const label = kind === 'css' ? 'Stylesheet, gzipped' : `${kind.toUpperCase()} files`;
    const change = `${after > before ? '+' : '-'}${formatBytes(Math.abs(after - before))}`;
    return before === after
      ? `${label}: ${formatBytes(after)}, as before`
      : `${label}: ${formatBytes(before)} to ${formatBytes(after)} (${change})`;
  });
}

export function verdictOf({ breaking }: Diff): string {
  return breaking
    ? 'Breaking: something that consumers may use is gone or has moved.'
    : 'Nothing that consumers may use is gone or has moved.';
}
