// Google's site writes `rocket_launch`, and classes are written `rocket-launch`. Both draw.
import type { Joined } from './join.ts';

/**
 * An icon's name with `-` for `_`, or the other way round where its vendor writes `_`. The scan
 * builds whichever spelling the markup has, and a name from `rename` is taken as it is.
 */
export function otherSpellingOf(named: Joined & { finalName: string }): string | undefined {
  const { finalName, name, asked, icon, source, listed } = named;
  if (!listed || name !== asked || !finalName.startsWith(name)) return undefined;
  const suffix = finalName.slice(name.length);
  if (name.includes('_')) {
    const dashed = name.replaceAll('_', '-');
    return source.catalogue.find(dashed)?.name === icon.name ? dashed + suffix : undefined;
  }
  const vendorUsesUnderscores = source.catalogue.vendor?.ligatures && name.includes('-');
  return vendorUsesUnderscores ? name.replaceAll('-', '_') + suffix : undefined;
}
