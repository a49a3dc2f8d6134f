import { posix } from 'node:path';
import type { NamedText } from '../base/text/source-text.ts';
import { ensure } from '../base/timing/compute-once.ts';

/** A bundler's hash: letters and digits mixed. */
const HASH = /^(?=.*\d)(?=.*[a-z])[a-z\d]{5,}$|^\d{8,}$/i;

/** What a script that loads this file must have of its name. It may put the rest together. */
export function tellingPart(path: string): string {
  const { base, name } = posix.parse(path);
  return name.split(/[.~_-]/).findLast((part) => HASH.test(part)) ?? base;
}

/** The files that have each of these names in a string or a URL. */
export function mentionsOf(
  names: string[],
  ...sources: Iterable<NamedText>[]
): Map<string, string[]> {
  const found = new Map<string, string[]>();
  const wanted = [...new Set(names)];
  if (wanted.length === 0) return found;
  const choices = wanted.map((name) => name.replace(/\W/g, '\\$&')).join('|');
  const pattern = new RegExp(`(?<=["'\`/=(.~_-])(?:${choices})(?=["'\`?#.)>\\s\\\\])`, 'g');
  for (const texts of sources)
    for (const { path, text } of texts)
      for (const name of new Set(text.match(pattern)))
        ensure(found, structuredClone(name), () => []).push(path);
  return found;
}
