import { posix } from 'node:path';
import type { NamedText } from '../base/text/source-text.ts';
import { ensure } from '../base/timing/compute-once.ts';

/** A bundler's hash: letters and digits mixed. */
const HASH = /^(?=.*\d)(?=.*[a-z])[a-z\d]{5,}$|^\d{8,}$/i;

/**
 * The part of a file's name that a script must contain in order to load it: the hash, if there is
 * one, because the script may assemble the rest.
 */
export function identifyingPart(path: string): string {
  const { base, name } = posix.parse(path);
  return name.split(/[.~_-]/).findLast((part) => HASH.test(part)) ?? base;
}

/** Maps each name to the files that contain it in a string or URL. */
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
