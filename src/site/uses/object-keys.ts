/** Enough for a table of icons. It bounds the work on a text whose brackets never close. */
const REACH = 4000;
const PART = /"[^"\n]*"|'[^'\n]*'|(?<=^|,\s{0,80})(\w+)(?=:)|([{[(])|([}\])])/g;

/** The unquoted keys of the object whose first key is at `start`, less those of objects in it. */
export function keysFrom(text: string, start: number): string[] {
  const keys: string[] = [];
  let depth = 0;
  for (const [, key, opens, closes] of text.slice(start, start + REACH).matchAll(PART)) {
    if (opens) depth++;
    else if (closes && --depth < 0) break;
    else if (key && depth === 0) keys.push(key);
  }
  return keys;
}
