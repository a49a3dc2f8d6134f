// In: a config as it was, as a draft has it, and as its file has it now. Out: one with both sides' changes.
import type { JSONPath } from 'jsonc-parser';
import { isRecord } from '../../base/options/validate.ts';
import { handleOf } from '../sources/offers.ts';
import { changesBetween, type ConfigData, type SourceEntry } from './json-changes.ts';

/** A value that both sides changed, each in its own way. */
interface Clash {
  path: JSONPath;
  ours: unknown;
  theirs: unknown;
}

interface Merged<Value = unknown> {
  /** Where they clash, it has ours. */
  value: Value;
  /** For the next merge: theirs, but the old value where they clash, so that the clash lasts. */
  base: Value;
  clashes: Clash[];
}

const isSame = (a: unknown, b: unknown): boolean => changesBetween(a, b).length === 0;
const isNames = (list: unknown): list is string[] =>
  Array.isArray(list) && list.every((item) => typeof item === 'string');

export function mergeConfigs(
  base: ConfigData,
  ours: ConfigData,
  theirs: ConfigData,
): Merged<ConfigData> {
  return merge(base, ours, theirs, []) as Merged<ConfigData>;
}

function merge(base: unknown, ours: unknown, theirs: unknown, path: JSONPath): Merged {
  const agreed = (value: unknown): Merged => ({ value, base: theirs, clashes: [] });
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
  return names ? agreed(names) : { value: ours, base, clashes: [{ path, ours, theirs }] };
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
    clashes: members.flatMap(([, { clashes }]) => clashes),
  };
}

/** Undefined where a missing list stands for a default, or a list that needs a name would have none. */
function mergeNames(
  base: unknown,
  ours: unknown,
  theirs: unknown,
  key: unknown,
): string[] | undefined {
  const mayBeEmpty = key === 'icons' || key === 'exclude';
  const old = base ?? (mayBeEmpty && []);
  const [mine, other] = [ours, theirs].map((list) => list ?? (key === 'exclude' && []));
  if (!isNames(old) || !isNames(mine) || !isNames(other)) return undefined;
  const [had, a, b] = [old, mine, other].map((list) => new Set(list));
  const names = [...new Set([...other, ...mine])].filter(
    (name) => !had.has(name) || (a.has(name) && b.has(name)),
  );
  return names.length > 0 || mayBeEmpty ? names : undefined;
}

type Likeness = (a: SourceEntry, b: SourceEntry) => boolean;
const isSameKind: Likeness = (a, b) => handleOf(a) === handleOf(b);
const isSamePlace: Likeness = (a, b) =>
  isSameKind(a, b) && ['dir', 'file', 'files', 'asStyle'].every((key) => isSame(a[key], b[key]));

/** The entry of `others` that each of `entries` has become, by the first likeness that finds one. */
function pair(
  entries: SourceEntry[],
  others: SourceEntry[],
  likenesses: Likeness[],
): Map<SourceEntry, SourceEntry> {
  const pairs = new Map<SourceEntry, SourceEntry>();
  const free = new Set(others);
  for (const isLike of likenesses) {
    for (const entry of entries.filter((one) => !pairs.has(one))) {
      const found = [...free].find((other) => isLike(entry, other));
      if (!found) continue;
      pairs.set(entry, found);
      free.delete(found);
    }
  }
  return pairs;
}

/** In the file's order, and then those that only the draft has. */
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
    clashes: rows.flatMap(({ clashes }) => clashes),
  };
}
