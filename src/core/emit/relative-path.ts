type Point = [x: number, y: number];

const isSame = (a: Point, b?: Point): boolean => a[0] === b?.[0] && a[1] === b[1];

/**
 * Rewrites closed paths of absolute `M`, `L` and `Q` as the same shape in fewer bytes. Steps are
 * shorter than positions, and repeat between icons: `M10 10L30 10L10 40L10 10Z` gives `m10 10h20l-20 30z`.
 */
export function relativePath(absolute: string): string {
  let data = '';
  let at: Point = [0, 0];
  let start = at;
  /** The control point that `t` implies, after a curve. */
  let mirrored: Point | undefined;
  const stepTo = ([x, y]: Point): string => `${x - at[0]} ${y - at[1]}`;
  const lineTo = (end: Point): string => {
    if (end[1] === at[1]) return `h${end[0] - at[0]}`;
    return end[0] === at[0] ? `v${end[1] - at[1]}` : `l${stepTo(end)}`;
  };

  for (const [, command, values, close] of absolute.matchAll(/([MLQ])([^MLQZ]+)(Z?)/g)) {
    const numbers = values.split(' ').map(Number);
    const control = numbers.slice(0, 2) as Point;
    const end = numbers.slice(-2) as Point;
    if (command === 'M') {
      data += `m${stepTo(end)}`;
      start = end;
    } else if (command === 'Q') {
      data += isSame(control, mirrored) ? `t${stepTo(end)}` : `q${stepTo(control)} ${stepTo(end)}`;
    } else if (!close || !isSame(end, start)) {
      data += lineTo(end);
    }
    mirrored = command === 'Q' ? [2 * end[0] - control[0], 2 * end[1] - control[1]] : undefined;
    at = close ? start : end;
    if (close) data += 'z';
  }
  return data.replaceAll(' -', '-');
}
