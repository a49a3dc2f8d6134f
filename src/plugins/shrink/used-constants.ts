import type { NamedText } from '../../base/text/source-text.ts';

const MEMBER = /\.([A-Z][A-Z\d_]*)\b/g;
const ENTRY = /\b([A-Z][A-Z\d_]*)["']?\s?[:=]\s?(["'`][\w -]{1,80}["'`])|\n/g;

/**
 * A library may list all of a font's icons as constants, and such a long list does not count as a use.
 * Returns each script with only the constants that the app reads, such as `Icons.PLUS`. Line numbers stay the same.
 */
export function usedConstants(scripts: NamedText[], sources: NamedText[]): NamedText[] {
  const keys = new Set(
    sources.flatMap(({ text }) => Array.from(text.matchAll(MEMBER), ([, key]) => key)),
  );
  return scripts.map(({ path, text }) => ({
    path,
    text: Array.from(text.matchAll(ENTRY), ([all, key, value]) =>
      key === undefined ? all : keys.has(key) ? `${value};` : '',
    ).join(''),
  }));
}
