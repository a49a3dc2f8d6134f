// Rare page features that later steps look for. The survey records which pages have each one, so
// that those steps need not read every page again.

export const FEATURES = {
  policy: /content-security-policy/i,
  hash: /sha(256|384|512)-|integrity/i,
  fontLink: /<link\s[^>]*\.(woff|[ot]tf)/i,
  canvasText: /fonts\s*\.load\(|\.(fill|stroke)Text\(/,
};

export type Feature = keyof typeof FEATURES;

export function featuresOf(html: string): Feature[] {
  return (Object.keys(FEATURES) as Feature[]).filter((name) => FEATURES[name].test(html));
}
