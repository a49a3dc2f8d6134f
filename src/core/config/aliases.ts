import { ConfigError } from '../../base/errors/errors.ts';

/** Maps each old name to its final name, following chains of aliases. */
export function aliasTargets(aliases: Record<string, string> = {}): Map<string, string> {
  const next = new Map(Object.entries(aliases));
  const targetOf = (name: string, path: string[]): string => {
    if (path.includes(name)) {
      throw new ConfigError(
        `The option "aliases" goes in a circle: ${[...path, name].join(' to ')}. Lead each old name to an icon's name.`,
      );
    }
    const following = next.get(name);
    return following === undefined ? name : targetOf(following, [...path, name]);
  };
  return new Map([...next.keys()].map((old) => [old, targetOf(old, [])]));
}
