const ICON_WORDS = /icon|symbol|awesome|glyph|phosphor|\bmdi\b|\bfa\d?\//i;

/**
 * Whether a family, a package's name, a path or a URL sounds like an icon font's. It is a guess, for
 * where the font itself cannot be read.
 */
export function soundsLikeIconFont(name: string): boolean {
  return ICON_WORDS.test(name);
}
