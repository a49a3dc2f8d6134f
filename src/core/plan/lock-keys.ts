import type { OpenSource } from '../select/open-sources.ts';
import { familyOf, partWith } from './join.ts';
import type { Assignments } from './lock-file.ts';
import type { Named } from './names.ts';

function keyIn({ group }: OpenSource, name: string, style?: string): string {
  return `${group.id}:${name}${style && style !== 'normal' ? `/${style}` : ''}`;
}

/** A glyph's key in the lock file. Without a style, the key covers all of the icon's styles. */
export function keyOf(icon: Named, style?: string): string {
  return keyIn((style ? partWith(icon, style) : icon).source, icon.name, style);
}

/**
 * `asStyle` changes lock keys, since it renames a style and may change an icon's first source. A
 * glyph with a new key inherits the code point of its former key, unless that key is still
 * `claimed`.
 */
export function migrateRestyledKeys(
  lock: Assignments,
  named: Named[],
  claimed: ReadonlySet<string>,
): Assignments {
  const migrated: Assignments = new Map(lock);
  const codePoints = new Map([...lock].map(([codePoint, key]) => [key, codePoint]));
  const inheritCodePoint = (key: string, former: string): void => {
    const codePoint = codePoints.get(former);
    if (codePoint === undefined || claimed.has(former) || !claimed.has(key) || codePoints.has(key))
      return;
    migrated.set(codePoint, key);
    codePoints.set(key, codePoint);
    codePoints.delete(former);
  };
  for (const icon of named) {
    for (const { source } of familyOf(icon))
      inheritCodePoint(keyOf(icon), keyIn(source, icon.name));
    for (const { style } of icon.variants) {
      const { source } = partWith(icon, style);
      if (source.asStyle === undefined) continue;
      for (const tone of ['', '+tone'])
        inheritCodePoint(
          keyOf(icon, style) + tone,
          keyIn(source, icon.name, source.formerStyle) + tone,
        );
    }
  }
  return migrated;
}
