// A three-way merge of configs. `base` is the common version, `ours` the draft, and `theirs` the
// file on disk.
import type { JSONPath } from 'jsonc-parser';
import { isRecord } from '../../base/options/validate.ts';
import { handleOf } from '../sources/available-sources.ts';
import { changesBetween, type ConfigData, type SourceEntry } from './json-changes.ts';

/** A value that both sides changed, each in its own way. */
interface Conflict {
  path: JSONPath;
  ours: unknown;
  theirs: unknown;
}

interface Merged<Value = unknown> {
  /** The merged value. In a conflict, ours wins. */
  value: Value;
  /**
   * The base for the next merge. It is theirs, but keeps the old value in a conflict, so that the
   * conflict is found again.
   */
  base: Value;
  conflicts: Conflict[];
}

const isSame = (a: unknown, b: unknown): boolean => changesBetween(a, b).length === 0;
const isNameList = (list: unknown): list is string[] =>
  Array.isArray(list) && list.every((item) => typeof item === 'string');

export function mergeConfigs(
  base: ConfigData,
  ours: ConfigData,
  theirs: ConfigData,
): Merged<ConfigData> {
  return merge(base, ours, theirs, []) as Merged<ConfigData>;
}

function merge(base: unknown, ours: unknown, theirs: unknown, path: JSONPath): Merged {
  const agreed = (value: unknown): Merged => ({ value, base: theirs, conflicts: [] });
  if (isSame(base, ours) || isSame(ours, theirs)) return agreed(theirs);
  if (isSame(base, theirs)) return agreed(ours);
  const key = path.at(-1);
  if (key === 'sources' && path.length === 1)
    return mergeSources(base as SourceEntry[], ours as SourceEntry[], theirs as SourceEntry[]);

  // A missing object is an empty one, but a missing source was removed.
  const isRemovedSource = typeof key === 'number' && !(ours && theirs);
  const records = [base ?? {}, ours ?? {}, theirs ?? {}];
  if (records.every(isRecord) && !isRemovedSource) return mergeRecords(records, path);
  const names = mergeNames(base, ours, theirs, key);
  return names ? agreed(names) : { value: ours, base, conflicts: [{ path, ours, theirs }] };
}

function mergeRecords([base, ours, theirs]: Record<string, unknown>[], path: JSONPath): Merged {
  const [old, mine, other] = [base, ours, theirs].map((one) => new Map(Object.entries(one)));
  const members = [...new Set([...other.keys(), ...mine.keys(), ...old.keys()])].map(
    (key) => [key, merge(old.get(key), mine.get(key), other.get(key), [...path, key])] as const,
  );
  const side = (which: 'value' | 'base'): unknown =>
    Object.fromEntries(
      members.flatMap(([key, one]) => (one[which] === undefined ? [] : [[key, one[which]]])),
    );
  return {
    value: side('value'),
    base: side('base'),
    conflicts: members.flatMap(([, { conflicts }]) => conflicts),
  };
}

/**
 * Merges lists of names. Undefined is a conflict: a side left the list to its default, or it must
 * not be empty and would be.
 */
function mergeNames(
  base: unknown,
  ours: unknown,
  theirs: unknown,
  key: unknown,
): string[] | undefined {
  const mayBeEmpty = key === 'icons' || key === 'exclude';
  const old = base ?? (mayBeEmpty && []);
  const [mine, other] = [ours, theirs].map((list) => list ?? (key === 'exclude' && []));
  if (!isNameList(old) || !isNameList(mine) || !isNameList(other)) return undefined;
  const [inBase, a, b] = [old, mine, other].map((list) => new Set(list));
  const names = [...new Set([...other, ...mine])].filter(
    (name) => !inBase.has(name) || (a.has(name) && b.has(name)),
  );
  return names.length > 0 || mayBeEmpty ? names : undefined;
}

type Matcher = (a: SourceEntry, b: SourceEntry) => boolean;
const isSameKind: Matcher = (a, b) => handleOf(a) === handleOf(b);
const isSamePlace: Matcher = (a, b) =>
  isSameKind(a, b) && ['dir', 'file', 'files', 'asStyle'].every((key) => isSame(a[key], b[key]));

/** Pairs each of `entries` with one of `others`. The matchers are tried in order, strictest first. */
function pair(
  entries: SourceEntry[],
  others: SourceEntry[],
  matchers: Matcher[],
): Map<SourceEntry, SourceEntry> {
  const pairs = new Map<SourceEntry, SourceEntry>();
  const free = new Set(others);
  for (const matches of matchers) {
    for (const entry of entries.filter((one) => !pairs.has(one))) {
      const found = [...free].find((other) => matches(entry, other));
      if (!found) continue;
      pairs.set(entry, found);
      free.delete(found);
    }
  }
  return pairs;
}

/** The sources keep the file's order, and those that only the draft has come last. */
function mergeSources(base: SourceEntry[], ours: SourceEntry[], theirs: SourceEntry[]): Merged {
  const [inOurs, inTheirs] = [ours, theirs].map((side) =>
    pair(base, side, [isSame, isSamePlace, isSameKind]),
  );
  const added = (side: SourceEntry[], known: typeof inOurs): SourceEntry[] =>
    side.filter((entry) => ![...known.values()].includes(entry));
  const addedByBoth = pair(added(theirs, inTheirs), added(ours, inOurs), [isSamePlace]);
  const rows = [
    ...theirs.map((other) => {
      const old = base.find((entry) => inTheirs.get(entry) === other);
      return [old, old ? inOurs.get(old) : addedByBoth.get(other), other];
    }),
    ...base.filter((old) => !inTheirs.has(old)).map((old) => [old, inOurs.get(old)]),
    ...added(added(ours, inOurs), addedByBoth).map((mine) => [undefined, mine]),
  ].map(([old, mine, other], index) => merge(old, mine, other, ['sources', index]));
  return {
    value: rows.flatMap(({ value }) => value ?? []),
    base: rows.flatMap((row) => row.base ?? []),
    conflicts: rows.flatMap(({ conflicts }) => conflicts),
  };
}
