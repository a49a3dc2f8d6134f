/**
 * Reads the code point of each `.<prefix>-<name>:before` rule in a vendor's stylesheet. It uses a
 * pattern, since every build of listed icons runs it and a full parse takes many times as long.
 */
export function classCodePoints(css: string, prefix: string): Map<string, number> {
  const rule = new RegExp(
    String.raw`\.${prefix}-([\w-]+)::?before\s*(?:,|\{\s*content:\s*["']\\([\da-f]+)["'])`,
    'gi',
  );
  const codePoints = new Map<string, number>();
  let pendingNames: string[] = [];
  let end = 0;
  for (const match of css.matchAll(rule)) {
    // Selectors share a rule only if nothing stands between them.
    if (pendingNames.length > 0 && css.slice(end, match.index).trim()) pendingNames = [];
    end = match.index + match[0].length;
    pendingNames.push(match[1]);
    if (match[2] === undefined) continue;
    for (const name of pendingNames) codePoints.set(name, Number.parseInt(match[2], 16));
    pendingNames = [];
  }
  return codePoints;
}
