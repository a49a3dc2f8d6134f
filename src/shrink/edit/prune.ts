import * as v from 'valibot';
import { contentHash } from '../../base/text/content-hash.ts';
import { unmasked } from '../../base/text/multi-byte.ts';
import { compareText } from '../../base/text/strings.ts';
import type { Stylesheet } from '../../site/css/stylesheet.ts';
import { inOrder, type Edit } from '../../base/text/edits.ts';

/** Drops each selector that needs an unused class, and each rule that is left with none. */
export function withoutUnusedRules(
  { rules }: Pick<Stylesheet, 'rules'>,
  isUnused: (className: string) => boolean,
): Edit[] {
  return rules.flatMap(({ isFlat, written, selectors, start, end, selectorsEnd, lead }) => {
    const kept = isFlat
      ? written.filter((_, index) => !selectors[index].needs.some(isUnused))
      : written;
    if (kept.length === written.length) return [];
    return kept.length > 0
      ? { start, end: selectorsEnd, text: kept.join(',') }
      : { start: start - lead.length, end, text: '' };
  });
}

/** What pruning took out of a site's stylesheets, so that the next run starts from all the rules. */
export const PRUNED_FILE = '.iconweld-pruned.json';

/** The length of what stayed since the last step, the end of that, what was put in, and what was there. */
const step = v.tuple([v.number(), v.string(), v.string(), v.string()]);
const recordSchema = v.object({
  version: v.literal(1),
  stylesheets: v.record(v.string(), v.array(step)),
});

type Steps = v.InferOutput<typeof step>[];
export type PrunedRecord = Map<string, Steps>;

const MARK = /\/\*iconweld pruned ([\da-f]{8})\*\//g;
const ANCHOR_LENGTH = 40;

/** A damaged record counts as none. */
export function parseRecord(text: string): PrunedRecord {
  try {
    return new Map(Object.entries(v.parse(recordSchema, JSON.parse(text)).stylesheets));
  } catch {
    return new Map();
  }
}

export function formatRecord(record: PrunedRecord): string {
  return `${JSON.stringify({ version: 1, stylesheets: Object.fromEntries([...record].toSorted(([a], [b]) => compareText(a, b))) })}\n`;
}

/** The same edits with a mark, under which `record` now has the way back. */
export function recorded(text: string, edits: Edit[], record: PrunedRecord): Edit[] {
  const joined: Edit[] = [];
  for (const edit of inOrder(edits)) {
    const last = joined.at(-1);
    if (last?.end === edit.start)
      Object.assign(last, { end: edit.end, text: last.text + edit.text });
    else joined.push({ ...edit });
  }
  if (joined.length === 0) return [];
  const steps: Steps = joined.map(({ start, end, text: added }, index) => {
    const gap = index === 0 ? '' : text.slice(joined[index - 1].end, start);
    return [gap.length, gap.slice(-ANCHOR_LENGTH), added, text.slice(start, end)];
  });
  const key = contentHash(JSON.stringify(steps)).slice(0, 8);
  record.set(key, steps);
  joined[0].text = `/*iconweld pruned ${key}*/${joined[0].text}`;
  return joined;
}

export function prunedKeys(text: string): string[] {
  return Array.from(text.matchAll(MARK), ([, key]) => key);
}

/** The edits that bring the rules back. Undefined where the record is lost, or the text too changed. */
export function withPrunedRules(text: string, record: PrunedRecord): Edit[] | undefined {
  return retraced(text, record) ?? retraced(unmasked(text), record);
}

function retraced(text: string, record: PrunedRecord): Edit[] | undefined {
  const edits: Edit[] = [];
  for (const { 0: mark, 1: key, index } of text.matchAll(MARK)) {
    const steps = record.get(key);
    if (!steps || index < (edits.at(-1)?.end ?? 0)) return undefined;
    edits.push({ start: index, end: index + mark.length, text: '' });
    let at = index + mark.length;
    for (const [gap, anchor, added, removed] of steps) {
      const expected = at + gap - anchor.length;
      // The user may have edited what stayed.
      const found = text.startsWith(anchor + added, expected)
        ? expected
        : text.indexOf(anchor + added, at);
      if (found < 0) return undefined;
      at = found + anchor.length + added.length;
      edits.push({ start: at - added.length, end: at, text: removed });
    }
  }
  return edits;
}
