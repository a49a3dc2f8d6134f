// Removes the rules of unused icons from a stylesheet, and records how to restore them.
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
    // Removing a selector is not safe in every rule, such as one with nested rules.
    if (!isFlat) return [];
    const kept = written.filter((_, index) => !selectors[index].needs.some(isUnused));
    if (kept.length === written.length) return [];
    return kept.length > 0
      ? { start, end: selectorsEnd, text: kept.join(',') }
      : { start: start - lead.length, end, text: '' };
  });
}

/** What pruning took out of a site's stylesheets, so that the next run starts from all the rules. */
export const PRUNED_FILE = '.iconweld-pruned.json';

/**
 * One edit, as `[gap, anchor, added, removed]`. `gap` is the length of the unchanged text since the
 * previous edit, and `anchor` is the end of that text. `added` is the text that replaced `removed`.
 */
const step = v.tuple([v.number(), v.string(), v.string(), v.string()]);
const recordSchema = v.object({
  version: v.literal(1),
  stylesheets: v.record(v.string(), v.array(step)),
});

type Steps = v.InferOutput<typeof step>[];
/** The steps of each stylesheet, by the key in its `iconweld pruned` comment. */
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
  const sorted = [...record].toSorted(([a], [b]) => compareText(a, b));
  return `${JSON.stringify({ version: 1, stylesheets: Object.fromEntries(sorted) })}\n`;
}

/**
 * Stores in `record` how to undo these edits. Returns them with adjacent ones joined, and with a
 * comment in the first that holds their key in `record`.
 */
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

/** The edits that bring the rules back. Undefined if the record is lost or no longer fits the text. */
export function withPrunedRules(text: string, record: PrunedRecord): Edit[] | undefined {
  // A record from an earlier release may hold multi-byte characters in their unmasked form.
  return undoEdits(text, record) ?? undoEdits(unmasked(text), record);
}

function undoEdits(text: string, record: PrunedRecord): Edit[] | undefined {
  const edits: Edit[] = [];
  for (const { 0: mark, 1: key, index } of text.matchAll(MARK)) {
    const steps = record.get(key);
    if (!steps || index < (edits.at(-1)?.end ?? 0)) return undefined;
    edits.push({ start: index, end: index + mark.length, text: '' });
    let at = index + mark.length;
    for (const [gap, anchor, added, removed] of steps) {
      const expected = at + gap - anchor.length;
      // If the user has edited the stylesheet since, the anchor may have moved.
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
