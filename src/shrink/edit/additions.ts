// Marks the CSS that shrink adds to a stylesheet, and removes it again.
import { parseCss } from '../../site/css/syntax.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { applyEdits, type Edit } from '../../base/text/edits.ts';

/** All that is added stands between these, so that a later run can take it out again. */
const OPENING = '/*iconweld+*/';
const CLOSING = '/*iconweld-*/';

export function addition(at: number, css: string): Edit {
  return { start: at, end: at, text: OPENING + css + CLOSING };
}

/** The edits that remove every addition. Any rule that the user has put inside one is kept. */
export function withoutAdditions(text: string): Edit[] {
  const edits: Edit[] = [];
  for (let start = text.indexOf(OPENING); start >= 0; start = text.indexOf(OPENING, start + 1)) {
    const end = text.indexOf(CLOSING, start);
    // If this addition lost its closing mark, the text up to the next one may be the user's.
    if (end < 0 || text.lastIndexOf(OPENING, end) !== start) continue;
    const inner = text.slice(start + OPENING.length, end);
    const after = end + CLOSING.length;
    // An addition that starts with `;` is inside the original `@font-face`. It closes that face, and
    // the original's brace closes the last added one:
    //   @font-face{original OPENING ;descriptors} @font-face{added CLOSING }
    const isInFace = inner.trimStart().startsWith(';');
    const wholeRules = isInFace ? `${inner.slice(inner.indexOf('}') + 1)}}` : inner;
    const userRules = userRulesIn(wholeRules);
    // The user's rules go after the original face, and not inside it.
    const closingBrace = isInFace ? text.indexOf('}', after) : -1;
    const insertAt = closingBrace < 0 ? after : closingBrace + 1;
    edits.push({ start, end: after, text: '' });
    if (userRules) edits.push({ start: insertAt, end: insertAt, text: userRules });
  }
  return edits;
}

/** A cache, since many pages may have the same addition in a `<style>`. */
const hashesWithoutUserRules = new Set<string>();
const MAX_REMEMBERED = 100;

/** Removes shrink's own rules: faces of its fonts, which have `.iw-` in their names, and the guard's. */
function userRulesIn(css: string): string {
  const hash = contentHash(css);
  if (hashesWithoutUserRules.has(hash)) return '';
  const ours = parseCss(css).filter(({ start, end, name, value }) =>
    name === 'font-face'
      ? /\.iw-|iw(box|zero)/.test(css.slice(start, end))
      : value.includes('iw-guard'),
  );
  const rest = applyEdits(
    css,
    ours.map(({ start, end }) => ({ start, end, text: '' })),
  );
  if (rest.trim() !== '') return rest.trimEnd();
  if (hashesWithoutUserRules.size >= MAX_REMEMBERED) hashesWithoutUserRules.clear();
  hashesWithoutUserRules.add(hash);
  return '';
}
