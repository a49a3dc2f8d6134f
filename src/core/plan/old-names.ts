import { ConfigError } from '../../base/errors/errors.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';
import { ensure } from '../../base/timing/compute-once.ts';

interface NamesInUse {
  own: string[];
  vendors: string[];
  /** The style and helper classes. */
  classes: ReadonlySet<string>;
  /** Whether the scan could find this icon later. An alias may point to such an icon. */
  isScannable(name: string): boolean;
}

/** Maps each icon's name to its aliases. */
export function oldNamesOf(
  targets: ReadonlyMap<string, string>,
  { own, vendors, classes, isScannable }: NamesInUse,
): Map<string, string[]> {
  const oldNames = new Map<string, string[]>();
  const faults: string[] = [];
  for (const [old, target] of targets) {
    const fault = (text: string): void => void faults.push(`"aliases": "${old}" ${text}`);
    if (own.includes(old) || vendors.includes(old))
      fault('is the name of an icon in the build. Remove the alias, or "rename" that icon.');
    else if (classes.has(old)) fault('is a style or helper class. Remove the alias.');
    else if (own.includes(target)) ensure(oldNames, target, () => []).push(old);
    else if (vendors.includes(target))
      fault(
        `leads to "${target}", which keeps its vendor's classes. Remove the alias, or "vendorClasses".`,
      );
    else if (!isScannable(target))
      fault(
        `leads to "${target}", which is not in the build.${didYouMean(target, own) || ' Add that icon, or remove the alias.'}`,
      );
  }
  if (faults.length > 0) throw new ConfigError(faults.join('\n'));
  return oldNames;
}
