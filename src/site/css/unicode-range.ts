export type Range = [first: number, last: number];

/** The ranges of a `unicode-range` value, or undefined where a browser would ignore it. */
export function parseRanges(value: string): Range[] | undefined {
  const ranges = value.split(',').map((part): Range => {
    const [, from, to = from] =
      /^(?:U\+|0x)?([\da-f?]{1,6})(?:-(?:U\+|0x)?([\da-f]{1,6}))?$/i.exec(part.trim()) ?? [];
    return [
      Number.parseInt(from?.replaceAll('?', '0'), 16),
      Number.parseInt(to?.replaceAll('?', 'f'), 16),
    ];
  });
  return ranges.every(([first, last]) => first <= last && last <= 0x10ffff) ? ranges : undefined;
}

/** Formats a `unicode-range` value. `mayBridge` lets one range span a gap, for a shorter value. */
export function unicodeRange(
  codePoints: readonly number[],
  mayBridge: (gap: Range) => boolean = () => false,
): string {
  const runs: Range[] = [];
  for (const codePoint of [...new Set(codePoints)].toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run && (run[1] === codePoint - 1 || mayBridge([run[1] + 1, codePoint - 1])))
      run[1] = codePoint;
    else runs.push([codePoint, codePoint]);
  }
  return runs
    .map((run) => `U+${[...new Set(run)].map((end) => end.toString(16).toUpperCase()).join('-')}`)
    .join(',');
}
