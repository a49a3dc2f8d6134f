// A class with no style draws the icon's default style, which a new `asStyle` source can change.
import type { Reporter } from '../../base/errors/reporter.ts';
import type { PlannedIcon } from '../emit/plan.ts';
import { partWith } from './join.ts';
import type { Lock } from './lock-file.ts';
import { formatKey } from './lock-keys.ts';
import type { Named } from './names.ts';
import type { PublishedNames } from './published-names.ts';

/**
 * Returns the lock file's new `defaultStyles`, and warns of each change. `planned` has the same
 * order as `named`. Scanned icons are left out, since their styles follow the markup.
 */
export function trackDefaultStyles(
  named: Named[],
  planned: PlannedIcon[],
  lock: Lock,
  published: PublishedNames,
  reporter: Reporter,
): Map<string, string> {
  const defaultStyles = new Map(lock.defaultStyles);
  const lockedKeys = new Set(lock.assignments.values());
  const changes: string[] = [];
  for (const [index, icon] of named.entries()) {
    if (!icon.listed) continue;
    const { name, deprecatedNames = [], variants } = planned[index];
    const [{ style }] = variants;
    const { group, asStyle } = partWith(icon, style).source;
    const former = [name, ...deprecatedNames]
      .map((one) => lock.defaultStyles?.get(one))
      .find(Boolean);
    if (former !== undefined) {
      if (former !== style) changes.push(`"${name}" was ${former}, and is now ${style}`);
    } else if (asStyle !== undefined && variants.length > 1) {
      const wasPublished =
        published.has(icon) || [name, ...deprecatedNames].some((one) => published.ownerOf(one));
      const key = formatKey({ sourceId: group.id, name: icon.name, style });
      if (wasPublished && !lockedKeys.has(key))
        changes.push(`"${name}" had no default on record, and is now ${style}`);
    }
    if (former !== undefined || icon.parts) defaultStyles.set(name, style);
  }
  if (changes.length > 0) {
    reporter.warn(
      'The default style of some icons may have changed, and a class with no style draws it. ' +
        `If that is not what you want, put the source of the old style first.${indentedList(changes)}`,
    );
  }
  return defaultStyles;
}

const MAX_LINES = 10;

/** The first lines of a list, to follow a warning. */
export function indentedList(lines: string[]): string {
  const rest = lines.length > MAX_LINES ? [`and ${lines.length - MAX_LINES} more`] : [];
  return [...lines.slice(0, MAX_LINES), ...rest].map((line) => `\n  ${line}`).join('');
}
