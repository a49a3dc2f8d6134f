import type { ClassUse } from './classes.ts';
import type { SourceText } from '../../base/text/source-text.ts';

/** Icons that Sass or Less takes through a variable (`$si-var-clock`) or a mixin (`si-icon('clock')`). */
export function sassUses(source: SourceText, prefixes: string[]): ClassUse[] {
  const pattern = new RegExp(
    `[$@](${prefixes.join('|')})-var-([\\w-]+)\\b(?!-|\\s*:)|\\b(${prefixes.join('|')})-icon\\(\\s*["']?([\\w-]+)`,
    'g',
  );
  return [...source.text.matchAll(pattern)].map(
    ({ 1: prefix, 2: name, 3: mixinPrefix, 4: argument, index }) => ({
      ...source.placeAt(index),
      className: `${prefix ?? mixinPrefix}-${name ?? argument}`,
      quoted: true,
      silent: source.isIgnoredAt(index),
    }),
  );
}
