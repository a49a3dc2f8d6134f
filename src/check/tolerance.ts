// How much two pictures of an icon must differ for `diff` and `verify` to report it.

/** At 32 pixels, a line of a Font Awesome icon can vanish between two pixels. */
export const EM_PIXELS = 64;
/** In ems. */
export const MIN_WIDTH_CHANGE = 0.1;
/** Out of 255. An edge must move by more than half a pixel to cause this change. */
export const STRONG_CHANGE = 160;
const MIN_STRONG_PIXELS = 40;
/** Out of 255. Such a change is visible only if it fills a patch, as a new dot or colour does. */
const FAINT_CHANGE = 32;
const PATCH_PIXELS = 3;

/** Compares two opaque RGBA images, drawn at `EM_PIXELS` to the em and `row` pixels wide. */
export function pixelsDiffer(before: Uint8Array, after: Uint8Array, row: number): boolean {
  // For each pixel, the side of the largest changed square that ends in it.
  const patches = new Uint8Array(before.length / 4);
  let strong = 0;
  for (let at = row + 1; at < patches.length; at++) {
    let change = 0;
    for (let channel = 4 * at; channel < 4 * at + 3; channel++)
      change = Math.max(change, Math.abs(before[channel] - after[channel]));
    if (change < FAINT_CHANGE) continue;
    if (change >= STRONG_CHANGE) strong++;
    // Only flat colour counts: the soft edges of fine detail would make patches too.
    const isFlat = [before, after].every((all) => all[4 * at + 1] === all[4 * at - 3]);
    patches[at] = isFlat
      ? 1 + Math.min(patches[at - 1], patches[at - row], patches[at - row - 1])
      : 1;
    if (strong >= MIN_STRONG_PIXELS || patches[at] >= PATCH_PIXELS) return true;
  }
  return false;
}
