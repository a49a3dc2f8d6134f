/**
 * How far to search, in characters: enough for a table of icons, and a limit for unclosed brackets.
 */
const MAX_OBJECT_LENGTH = 4000;
const PART = /"[^"\n]*"|'[^'\n]*'|(?<=^|,\s{0,80})(\w+)(?=:)|([{[(])|([}\])])/g;

/** The unquoted keys of the object whose first key is at `start`, excluding nested objects. */
export function keysFrom(text: string, start: number): string[] {
  const keys: string[] = [];
  let depth = 0;
  for (const [, key, opens, closes] of text
    .slice(start, start + MAX_OBJECT_LENGTH)
    .matchAll(PART)) {
    if (opens) depth++;
    else if (closes) depth--;
    else if (key && depth === 0) keys.push(key);
    if (depth < 0) break;
  }
  return keys;
}
