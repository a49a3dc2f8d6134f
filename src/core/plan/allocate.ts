import { ConfigError, IconweldError } from '../../base/errors/errors.ts';
import { unicodeLabel } from '../../base/text/code-points.ts';
import type { Assignments } from './lock-file.ts';

/** A glyph that needs a code point. */
export interface Claim {
  /** Its name in the lock file. */
  key: string;
  /** Claims with equal drawings, such as aliases, may share a code point. */
  drawing: string;
  pinned?: number;
  preferred?: number;
  /** Its preference goes before others', and may be a reserved code point. */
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
 * Pins come first, then the lock, then preferences, then the lowest free private-use code point.
 * `assignments` is the lock's new content.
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
  const give = (claim: Claim, codePoint: number): void => {
    codePoints.set(claim.key, codePoint);
    if (!holders.has(codePoint)) holders.set(codePoint, claim);
    const former = locked.get(claim.key);
    if (former !== undefined && former !== codePoint) assignments.set(former, null);
    if (!assignments.has(codePoint)) assignments.set(codePoint, claim.key);
  };
  const waiting = (): Claim[] => claims.filter(({ key }) => !codePoints.has(key));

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
    give(claim, pinned);
  }
  for (const claim of waiting()) {
    const codePoint = locked.get(claim.key);
    if (codePoint !== undefined) give(claim, codePoint);
  }
  const isFree = (codePoint: number): boolean =>
    !assignments.has(codePoint) && !reserved.has(codePoint);
  for (const claim of waiting().toSorted(
    (a, b) => Number(b.hasPriority ?? 0) - Number(a.hasPriority ?? 0),
  )) {
    const { preferred, drawing, hasPriority } = claim;
    if (preferred === undefined) continue;
    // Under a lock aliases stay apart, since a later version of the package may part them.
    const sharable = !lock && holders.get(preferred)?.drawing === drawing;
    if (sharable || (hasPriority ? !assignments.has(preferred) : isFree(preferred)))
      give(claim, preferred);
  }
  const candidates = privateUse();
  for (const claim of waiting()) {
    let codePoint = candidates.next().value;
    while (!isFree(codePoint)) codePoint = candidates.next().value;
    give(claim, codePoint);
  }
  return { codePoints, assignments };
}
