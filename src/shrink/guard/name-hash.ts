/**
 * The number of the slice that holds a ligature, by its name in lower case. The guard's script and the
 * slicer must agree on it, and so must the slices that a site already has.
 */
export const sliceOfName = (name: string, count: number): number => {
  let hash = 0;
  // A prime modulus spreads names evenly over any count, and keeps the product an exact integer.
  for (const letter of name) hash = (hash * 65_599 + letter.charCodeAt(0)) % 999_983;
  return hash % count;
};
