import { ConfigError } from '../errors.ts';
import { ensure } from '../once.ts';
import type { Drawn } from './draw.ts';
import type { Reporter } from './reporter.ts';
import { numbered } from './sources.ts';

export interface Named extends Drawn {
  finalName: string;
}

/**
 * Gives each icon a class name of its own. A name that two sources have, or that is a style or
 * helper class, gets its source's prefix as a suffix.
 */
export function nameIcons(
  drawn: Drawn[],
  classes: ReadonlySet<string>,
  reporter: Reporter,
): Named[] {
  const icons = joinRepeats(drawn);
  const holders = new Map<string, Drawn[]>();
  for (const icon of icons) ensure(holders, icon.name, () => []).push(icon);
  const collides = ({ name }: Drawn): boolean =>
    classes.has(name) || holders.get(name)?.length !== 1;

  const taken = new Set([...classes, ...holders.keys()]);
  const renames: string[] = [];
  const named = icons.map((icon): Named => {
    if (!collides(icon)) return { ...icon, finalName: icon.name };
    const { catalogue, group } = icon.source;
    const sharesPrefix = holders
      .get(icon.name)
      ?.some((other) => other !== icon && other.source.catalogue.prefix === catalogue.prefix);
    const suffixed = `${icon.name}-${sharesPrefix ? group.id : catalogue.prefix}`;
    const finalName = numbered(suffixed, (name) => taken.has(name));
    taken.add(finalName);
    renames.push(`"${icon.name}" of ${catalogue.fontName} is renamed to "${finalName}"`);
    return { ...icon, finalName };
  });
  if (renames.length > 0) {
    reporter.warn(
      'Some names collide with another icon or with a style or helper class. ' +
        `Use the new names, or choose your own with "rename".\n  ${renames.join('\n  ')}`,
    );
  }
  return named;
}

/** One icon from two providers of the same package has the styles of both. */
function joinRepeats(drawn: Drawn[]): Drawn[] {
  const byName = new Map<string, Drawn>();
  for (const icon of drawn) {
    const key = `${icon.source.group.id}:${icon.name}`;
    const first = byName.get(key);
    const added = icon.variants.filter(({ style, key: drawing }) => {
      const twin = first?.variants.find((variant) => variant.style === style);
      if (!first || !twin || twin.key === drawing) return !twin;
      throw new ConfigError(
        `Two different icons of ${icon.source.catalogue.fontName}, "${first.asked}" and ` +
          `"${icon.asked}", are both named "${icon.name}". Give one another name with "rename".`,
      );
    });
    byName.set(key, first ? { ...first, variants: [...first.variants, ...added] } : icon);
  }
  return [...byName.values()];
}
