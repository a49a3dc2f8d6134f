// The undo journal records the edits that no marker comment shows, such as a link's new hash, so
// that `undo` restores every byte.
import * as v from 'valibot';
import { contentHash } from '../../base/text/content-hash.ts';
import type { Edit } from '../../base/text/edits.ts';
import { unmasked } from '../../base/text/multi-byte.ts';
import { compareText } from '../../base/text/strings.ts';

export const JOURNAL_FILE = '.iconweld-undo.json';

/**
 * One reversible edit: the edited text's first characters, length and hash, then the original text.
 */
const hunk = v.tuple([v.string(), v.number(), v.string(), v.string()]);
const journalSchema = v.object({
  version: v.literal(1),
  /**
   * The hunks of each file. While a run replaces a file, both its old and its new hunk are listed.
   */
  files: v.record(v.string(), v.array(hunk)),
  /** The original bytes of each `.gz` or `.br` copy, in base64. */
  twins: v.record(v.string(), v.string()),
  /** Fonts and stylesheets that were moved or fetched into the site. */
  created: v.array(v.string()),
  /** Every file that differs from its original, including those that markers alone can restore. */
  touched: v.optional(v.array(v.string()), []),
});

export type Hunk = v.InferOutput<typeof hunk>;

export interface Journal {
  files: Map<string, Hunk[]>;
  twins: Map<string, string>;
  created: Set<string>;
  touched: Set<string>;
}

const CONTEXT = 24;
const START_LENGTH = 48;

/** A damaged journal is treated as empty. */
export function parseJournal(text: string): Journal {
  try {
    const { files, twins, created, touched } = v.parse(journalSchema, JSON.parse(text));
    return {
      files: new Map(Object.entries(files)),
      twins: new Map(Object.entries(twins)),
      created: new Set(created),
      touched: new Set(touched),
    };
  } catch {
    return { files: new Map(), twins: new Map(), created: new Set(), touched: new Set() };
  }
}

export function formatJournal({ files, twins, created, touched }: Journal): Buffer {
  const sorted = <Value>(map: Map<string, Value>): Record<string, Value> =>
    Object.fromEntries([...map].toSorted(([a], [b]) => compareText(a, b)));
  const journal = {
    version: 1,
    files: sorted(files),
    twins: sorted(twins),
    created: [...created].toSorted(),
    touched: [...touched].toSorted(),
  };
  return Buffer.from(`${JSON.stringify(journal)}\n`);
}

/** The hunk that turns `now` back into `original`. Returns undefined if the texts are equal. */
export function hunkBetween(now: string, original: string): Hunk | undefined {
  if (now === original) return undefined;
  const shorter = Math.min(now.length, original.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && now[head] === original[head]) head++;
  while (head + tail < shorter && now.at(-1 - tail) === original.at(-1 - tail)) tail++;
  head = Math.max(0, head - CONTEXT);
  tail = Math.max(0, tail - CONTEXT);
  const part = now.slice(head, now.length - tail);
  const hash = contentHash(part).slice(0, 12);
  return structuredClone([
    part.slice(0, START_LENGTH),
    part.length,
    hash,
    original.slice(head, original.length - tail),
  ]);
}

/**
 * The edits that undo a hunk. The hunk is found even if the user has edited other parts of the
 * file. Returns no edits if the hunk's own text was changed.
 */
export function undoing(text: string, hunks: Hunk[] = []): Edit[] {
  const edits = undoingExactly(text, hunks);
  return edits.length > 0 || hunks.length === 0 ? edits : undoingExactly(unmasked(text), hunks);
}

function undoingExactly(text: string, hunks: Hunk[]): Edit[] {
  for (const [beginning, length, hash, original] of hunks)
    for (
      let start = text.indexOf(beginning);
      start >= 0 && start < text.length;
      start = text.indexOf(beginning, start + 1)
    )
      if (contentHash(text.slice(start, start + length)).startsWith(hash))
        return [{ start, end: start + length, text: original }];
  return [];
}
