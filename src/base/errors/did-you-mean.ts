import { distance } from 'fastest-levenshtein';
import { compareText } from '../text/strings.ts';

/** Up to three candidates that the text may be a typo of, nearest first. */
export function nearNames(text: string, candidates: Iterable<string>): string[] {
  const wanted = text.toLowerCase();
  const unprefixed = wanted.replace(/^(fa|mdi|bi|si)-/, '');
  const limit = Math.max(2, Math.floor(wanted.length / 3));
  const letters = (word: string): string => [...word].toSorted().join('');
  const near: [score: number, name: string][] = [];
  for (const name of new Set(candidates)) {
    const lower = name.toLowerCase();
    // Comparing is slow, above all for a very long text, so first rule out names by their length.
    const isFar = Math.abs(lower.length - wanted.length) > limit;
    if (isFar && lower !== unprefixed && !lower.includes(wanted)) continue;
    const edits = distance(wanted, lower);
    // The likeliest mistakes are a class in place of a name, and two swapped letters.
    if (unprefixed === lower) near.push([0, name]);
    else if (edits === 2 && letters(lower) === letters(wanted)) near.push([0.5, name]);
    else if (edits <= limit && edits < wanted.length) near.push([edits, name]);
    else if (wanted.length > 2 && lower.includes(wanted)) near.push([limit + edits, name]);
  }
  return near
    .toSorted((a, b) => a[0] - b[0] || compareText(a[1], b[1]))
    .slice(0, 3)
    .map(([, name]) => name);
}

/** A sentence to append to a message, or an empty string if no candidate is close. */
export function didYouMean(text: string, candidates: Iterable<string>): string {
  const names = nearNames(text, candidates).map((name) => `"${name}"`);
  return names.length > 0 ? ` Did you mean ${names.join(' or ')}?` : '';
}
