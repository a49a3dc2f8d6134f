import { IconweldError, messageOf } from '../../base/errors/errors.ts';
import { input } from '../../base/disk/input-stamps.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { decodeText } from '../../base/text/encodings.ts';
import { safeName } from '../../base/text/safe-name.ts';
import { compareText, lineAt } from '../../base/text/strings.ts';
import { unicodeLabel } from '../../base/text/code-points.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { isUsableCodePoint } from '../config/font-options.ts';
import { isRecord } from '../../base/options/validate.ts';

/**
 * Version 2 adds `names`. A lock file without names is written as version 1, which older releases
 * can read.
 */
const NEWEST_VERSION = 2;

/**
 * Every code point ever assigned, with its glyph's key. The key is null if the glyph was later
 * pinned elsewhere.
 */
export type Assignments = Map<number, string | null>;

export interface Lock {
  assignments: Assignments;
  /**
   * The names that cannot be derived from the code points, each with its icon's key, such as
   * `bi:lock`.
   */
  names: Map<string, string>;
  /** In a build with `asStyle`: the default style of each name. Older releases ignore it. */
  defaultStyles?: Map<string, string>;
}

export interface LockFile extends Lock {
  path: string;
  /**
   * The file as it was read, to detect changes by another build. Absent if there is no file yet.
   */
  bytes?: Buffer;
}

export function readLockFile(path: string): LockFile {
  try {
    const bytes = readIfExists(input(path));
    if (!bytes) return { path, assignments: new Map(), names: new Map() };
    return { path, bytes, ...parseLock(decodeText(bytes)) };
  } catch (cause) {
    throw new IconweldError(
      `Cannot use the lock file ${path}: ${messageOf(cause)}. It is left as it is. ` +
        'Mend it or restore it from version control; deleting it may move code points and change names.',
      { cause },
    );
  }
}

export function parseLock(text: string): Lock {
  const conflict = /^(?:<{7}|={7}|>{7})/m.exec(text);
  if (conflict) throw new Error(`line ${lineAt(text, conflict.index)} has a merge-conflict marker`);
  const lock: unknown = JSON.parse(text);
  if (isRecord(lock) && typeof lock.version === 'number' && lock.version > NEWEST_VERSION) {
    throw new Error(`it has version ${lock.version}, which needs a newer iconweld`);
  }
  if (!isRecord(lock) || (lock.version !== 1 && lock.version !== 2) || !isRecord(lock.codePoints)) {
    throw new Error('it needs "version": 1 or 2, and an object "codePoints"');
  }
  // A careless merge can leave duplicate keys, and JSON.parse would silently keep the last.
  const labels = (text.match(/"U\+[\dA-F]+"(?=\s*:)/gi) ?? []).map((label) => label.toUpperCase());
  const repeated =
    firstRepeat(labels) ?? firstRepeat(Object.values(lock.codePoints).filter(Boolean));
  if (repeated) throw new Error(`${String(repeated)} is listed twice`);

  const assignments: Assignments = new Map();
  for (const [label, key] of Object.entries(lock.codePoints)) {
    const codePoint = /^U\+[\dA-F]{4,6}$/i.test(label) ? Number.parseInt(label.slice(2), 16) : -1;
    if (!isUsableCodePoint(codePoint) || (key !== null && typeof key !== 'string')) {
      throw new Error(`the entry "${label}" is not a code point with an icon's name`);
    }
    assignments.set(codePoint, key);
  }
  return {
    assignments,
    names: parseNames(lock.names ?? {}, text),
    defaultStyles: parseDefaultStyles(lock.defaultStyles ?? {}),
  };
}

/** The file lists the names of each style: `{ "outline": ["bell", "home"] }`. */
function parseDefaultStyles(lists: unknown): Map<string, string> {
  if (!isRecord(lists)) throw new Error('its "defaultStyles" must be an object');
  return new Map(
    Object.entries(lists).flatMap(([style, names]) => {
      if (Array.isArray(names) && names.every((name) => typeof name === 'string'))
        return names.map((name) => [name, style] as const);
      throw new Error(`the entry "${style}" of "defaultStyles" is not a list of names`);
    }),
  );
}

function formatDefaultStyles(defaultStyles: Map<string, string>): Record<string, string[]> {
  const lists = new Map<string, string[]>();
  for (const [name, style] of [...defaultStyles].toSorted(([a], [b]) => compareText(a, b)))
    ensure(lists, style, () => []).push(name);
  return Object.fromEntries(lists);
}

function parseNames(names: unknown, text: string): Lock['names'] {
  if (!isRecord(names)) throw new Error('its "names" must be an object');
  const repeated = firstRepeat(text.match(/"[\w-]+"(?=\s*:\s*")/g) ?? []);
  if (repeated) throw new Error(`the name ${repeated} is listed twice`);
  return new Map(
    Object.entries(names).map(([name, key]) => {
      if (safeName(name) === name && typeof key === 'string' && key.includes(':'))
        return [name, key];
      throw new Error(`the entry "${name}" is not a name with an icon, such as "lock": "bi:lock"`);
    }),
  );
}

function firstRepeat<Item>(items: Item[]): Item | undefined {
  const seen = new Set<Item>();
  for (const item of items) {
    if (seen.has(item)) return item;
    seen.add(item);
  }
  return undefined;
}

export function formatLock({ assignments, names, defaultStyles }: Lock): string {
  const entries = [...assignments]
    .toSorted(([a], [b]) => a - b)
    .map(([codePoint, key]) => [unicodeLabel(codePoint), key]);
  const codePoints = Object.fromEntries(entries);
  const sortedNames = Object.fromEntries([...names].toSorted(([a], [b]) => compareText(a, b)));
  const lock =
    names.size > 0 ? { version: 2, codePoints, names: sortedNames } : { version: 1, codePoints };
  const styles = defaultStyles?.size ? { defaultStyles: formatDefaultStyles(defaultStyles) } : {};
  return `${JSON.stringify({ ...lock, ...styles }, null, 2)}\n`;
}
