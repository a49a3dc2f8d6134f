import type { ClassUse } from './classes.ts';
import type { SourceText } from '../../base/text/source-text.ts';

const ICON_PROP =
  /<(?:[A-Z]\w*|[a-z]+-[\w-]+)\s(?:[^<>]{0,400}?\s)?(?:[\w-]*[iI]con|icon-[a-z]+)\s*=\s*["']([a-z\d-]+)["']|<[\w-]*[iI]con\s(?:[^<>]{0,400}?\s)?name\s*=\s*["']([a-z\d-]+)["']/g;

/** The classes that a component may build from a bare name, as `<b-icon icon="account">` does. */
export function propUses(source: SourceText, prefixes: string[]): ClassUse[] {
  if (prefixes.length === 0 || /\.(md|txt|rst)$/i.test(source.file)) return [];
  return [...source.text.matchAll(ICON_PROP)].flatMap(({ 1: prop, 2: name, index }) =>
    prefixes.map((prefix) => ({
      ...source.placeAt(index),
      className: `${prefix}-${prop ?? name}`,
      quoted: true,
      silent: true,
    })),
  );
}
