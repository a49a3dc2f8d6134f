import { parseCss } from '../../site/css/syntax.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { applyEdits, type Edit } from '../../base/text/edits.ts';

/** All that is added stands between these, so that a later run can take it out again. */
const OPENING = '/*iconweld+*/';
const CLOSING = '/*iconweld-*/';

export function addition(at: number, css: string): Edit {
  return { start: at, end: at, text: OPENING + css + CLOSING };
}

/** A rule that the user has put among ours stays, after the face that it followed. */
export function withoutAdditions(text: string): Edit[] {
  const edits: Edit[] = [];
  for (let start = text.indexOf(OPENING); start >= 0; start = text.indexOf(OPENING, start + 1)) {
    const end = text.indexOf(CLOSING, start);
    // With one mark lost, what lies between the others is not ours.
    if (end < 0 || text.lastIndexOf(OPENING, end) !== start) continue;
    const inner = text.slice(start + OPENING.length, end);
    const after = end + CLOSING.length;
    // Such an addition starts inside the original face, and the original's brace closes it.
    const isInFace = inner.trimStart().startsWith(';');
    const others = foreignIn(isInFace ? `${inner.slice(inner.indexOf('}') + 1)}}` : inner);
    const brace = isInFace ? text.indexOf('}', after) + 1 || after : after;
    edits.push({ start, end: after, text: '' });
    if (others) edits.push({ start: brace, end: brace, text: others });
  }
  return edits;
}

/** Many pages may have the same additions in a `<style>`, which are then parsed once. */
const onlyOurs = new Set<string>();
const MAX_REMEMBERED = 100;

function foreignIn(css: string): string {
  const hash = contentHash(css);
  if (onlyOurs.has(hash)) return '';
  const ours = parseCss(css).filter(({ start, end, name, value }) =>
    name === 'font-face' ? css.slice(start, end).includes('.iw-') : value.includes('iw-guard'),
  );
  const rest = applyEdits(
    css,
    ours.map(({ start, end }) => ({ start, end, text: '' })),
  );
  if (rest.trim() !== '') return rest.trimEnd();
  if (onlyOurs.size >= MAX_REMEMBERED) onlyOurs.clear();
  onlyOurs.add(hash);
  return '';
}
