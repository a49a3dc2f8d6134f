// Rare page features that later steps look for. The survey records which pages have each one, so
// that those steps need not read every page again.
import type { Span } from '../base/text/edits.ts';

export const FEATURES = {
  policy: /content-security-policy/i,
  hash: /sha(256|384|512)-|integrity/i,
  fontLink: /<link\s[^>]*\.(woff|[ot]tf)/i,
  canvasText: /fonts\s*\.load\(|\.(fill|stroke)Text\(/,
};

export type Feature = keyof typeof FEATURES;

/** `skipped` are spans that can have no feature, in order. */
export function featuresOf(html: string, skipped: Span[]): Feature[] {
  const starts = [0, ...skipped.map(({ end }) => end)];
  const parts = starts.map((start, index) => html.slice(start, skipped[index]?.start));
  return (Object.keys(FEATURES) as Feature[]).filter((name) =>
    parts.some((part) => FEATURES[name].test(part)),
  );
}
