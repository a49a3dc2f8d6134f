// Divides an icon set's names into slices by their first letters, and gives the selectors that tell them apart.
import { ensure } from '../../../base/timing/compute-once.ts';

/** The names that start with `prefix`, less those that a longer prefix takes. */
export interface Branch {
  prefix: string;
  names: string[];
}

function byNextLetter({ prefix, names }: Branch): Branch[] {
  const children = new Map<string, string[]>();
  for (const name of names)
    if (name !== prefix) ensure(children, name.slice(0, prefix.length + 1), () => []).push(name);
  return [...children].map(([longer, own]) => ({ prefix: longer, names: own }));
}

/** Splits off the largest children until the rest fits. The first branch is what is left of `branch`. */
function split(branch: Branch, capacity: number): Branch[] {
  if (branch.names.length <= capacity) return [branch];
  const children = byNextLetter(branch).map((child) => split(child, capacity));
  const taken = children.flatMap((parts) => parts.slice(1));
  const rests = children.map(([rest]) => rest).toSorted((a, b) => b.names.length - a.names.length);
  const own = branch.names.filter((name) => name === branch.prefix);
  const left = (): string[] => [...own, ...rests.flatMap(({ names }) => names)];
  while (left().length > capacity) taken.push(rests.shift() as Branch);
  return [{ prefix: branch.prefix, names: left() }, ...taken];
}

/**
 * Slices of at most `capacity` names, which depend on nothing but the names. A branch is never in an
 * earlier slice than one with a shorter prefix, so the last rule that matches a class is the right one.
 */
export function slicesByPrefix(prefix: string, names: string[], capacity: number): Branch[][] {
  const branches = split({ prefix, names: names.toSorted() }, capacity)
    .filter((branch) => branch.names.length > 0)
    .toSorted((a, b) => (a.prefix < b.prefix ? -1 : 1));
  const slices: Branch[][] = [];
  const sizeOf = (slice: Branch[]): number => slice.flatMap((one) => one.names).length;
  for (const branch of branches) {
    const first = slices.findLastIndex((slice) =>
      slice.some((other) => branch.prefix.startsWith(other.prefix)),
    );
    const roomy = slices.find(
      (slice, index) => index >= first && sizeOf(slice) + branch.names.length <= capacity,
    );
    if (roomy) roomy.push(branch);
    else slices.push([branch]);
  }
  return slices;
}

/** A test on an element's `class` attribute: that it contains `text`, or has it as a whole class. */
export interface ClassTest {
  text: string;
  isWhole: boolean;
}

/** The shortest tests that match all of a branch's names, and none of `otherClasses`. */
export function testsFor(branch: Branch, otherClasses: string[]): ClassTest[] {
  const { prefix, names } = branch;
  const clashing = otherClasses.filter((other) => other.includes(prefix));
  if (clashing.length === 0) return [{ text: prefix, isWhole: false }];
  if (names.length === 1) return [{ text: names[0], isWhole: true }];
  return [
    ...(names.includes(prefix) ? [{ text: prefix, isWhole: true }] : []),
    ...byNextLetter(branch).flatMap((child) => testsFor(child, clashing)),
  ];
}

export function passes(className: string, { text, isWhole }: ClassTest): boolean {
  return isWhole ? className === text : className.includes(text);
}

export function selectorOf({ text, isWhole }: ClassTest): string {
  return isWhole ? `.${text}` : `[class*=${text}]`;
}
