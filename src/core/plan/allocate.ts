import { ConfigError, IconweldError } from '../../base/errors/errors.ts';
import { unicodeLabel } from '../../base/text/code-points.ts';
import type { Assignments } from './lock-file.ts';

/** A glyph that needs a code point. */
export interface Claim {
  /** The glyph's key in the lock file. */
  key: string;
  /** Claims with equal drawings, such as aliases, may share a code point. */
  drawing: string;
  pinned?: number;
  preferred?: number;
  /** The preferred code point wins over other claims' preferences, and may be a reserved one. */
  hasPriority?: boolean;
}

const PRIVATE_USE = [
  [0xe000, 0xf8ff],
  [0xf0000, 0xffffd],
  [0x100000, 0x10fffd],
];

function* privateUse(): Generator<number, never> {
  for (const [first, last] of PRIVATE_USE) {
    for (let codePoint = first; codePoint <= last; codePoint++) yield codePoint;
  }
  throw new IconweldError('No private-use code point is left. Split the icons into two builds.');
}

/**
 * Gives each claim a code point: its pinned one, else the one in the lock file, else its preferred
 * one, else the lowest free private-use one. `assignments` is the lock file's new content.
 */
export function allocate(
  claims: Claim[],
  lock?: Assignments,
  reserved: ReadonlySet<number> = new Set(),
): { codePoints: Map<string, number>; assignments: Assignments } {
  const assignments: Assignments = new Map(lock);
  const locked = new Map([...assignments].map(([codePoint, key]) => [key, codePoint]));
  const codePoints = new Map<string, number>();
  const holders = new Map<number, Claim>();
  const assign = (claim: Claim, codePoint: number): void => {
    codePoints.set(claim.key, codePoint);
    if (!holders.has(codePoint)) holders.set(codePoint, claim);
    const former = locked.get(claim.key);
    if (former !== undefined && former !== codePoint) assignments.set(former, null);
    if (!assignments.has(codePoint)) assignments.set(codePoint, claim.key);
  };
  const unassigned = (): Claim[] => claims.filter(({ key }) => !codePoints.has(key));

  const drawings = new Map(claims.map(({ key, drawing }) => [key, drawing]));
  for (const claim of claims) {
    const { pinned, key, drawing } = claim;
    if (pinned === undefined) continue;
    const holder = holders.get(pinned);
    const owner = lock?.get(pinned);
    if (holder && holder.drawing !== drawing) {
      throw new ConfigError(
        `${holder.key} and ${key} are both pinned to ${unicodeLabel(pinned)}. Change one in "codepoints".`,
      );
    }
    if (owner !== undefined && drawings.get(owner ?? '') !== drawing) {
      throw new ConfigError(
        `${key} is pinned to ${unicodeLabel(pinned)}, which the lock file keeps for ` +
          `${owner ?? 'a retired icon'}. Pin another code point, or delete that line of the lock file.`,
      );
    }
    assign(claim, pinned);
  }
  for (const claim of unassigned()) {
    const codePoint = locked.get(claim.key);
    if (codePoint !== undefined) assign(claim, codePoint);
  }
  const isFree = (codePoint: number): boolean =>
    !assignments.has(codePoint) && !reserved.has(codePoint);
  for (const claim of unassigned().toSorted(
    (a, b) => Number(b.hasPriority ?? 0) - Number(a.hasPriority ?? 0),
  )) {
    const { preferred, drawing, hasPriority } = claim;
    if (preferred === undefined) continue;
    // With a lock file, aliases get separate code points, since a later version of the package may
    // draw them differently.
    const sharable = !lock && holders.get(preferred)?.drawing === drawing;
    if (sharable || (hasPriority ? !assignments.has(preferred) : isFree(preferred)))
      assign(claim, preferred);
  }
  const candidates = privateUse();
  for (const claim of unassigned()) {
    let codePoint = candidates.next().value;
    while (!isFree(codePoint)) codePoint = candidates.next().value;
    assign(claim, codePoint);
  }
  return { codePoints, assignments };
}
