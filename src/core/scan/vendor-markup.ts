interface Markup {
  pattern: RegExp;
  /**
   * Substrings of which a match must contain one. Searching for them is several times faster than
   * the pattern.
   */
  hints: string[];
}

const FONT_AWESOME: Markup = {
  pattern:
    /\bfa(?:[srb]?|-solid|-regular|-brands) +fa-[a-z\d]|\bfa-[\w-]+ +fa(?:[srb]?|-solid|-regular|-brands)(?![\w-])|\.fa[srb]?\.fa-|font-family:[^;}]*Font ?Awesome/,
  hints: ['fa-', 'Awesome'],
};

const MARKUP: Record<string, Markup> = {
  fa: FONT_AWESOME,
  fa4: FONT_AWESOME,
  mdi: {
    pattern: /["'`>. ]mdi-[a-z]|font-family:[^;}]*Material Design Icons/,
    hints: ['mdi-', 'Material D'],
  },
  bi: {
    pattern:
      /\bbi[ .]+bi-[a-z\d]|\b(?:i|span)\.bi-[a-z\d]|class(?:Name)?=["'](?:[^"'\n]* )?bi-[a-z\d]|font-family:[^;}]*bootstrap-icons/,
    hints: ['bi-', 'bootstrap-icons'],
  },
  mi: {
    pattern:
      /(?<![\w/-])material-icons(?![/.]|["']\s*:\s*["'][\d^~])|<mat-icon|font-family:[^;}]*Material Icons/,
    hints: ['material-icons', '<mat-icon', 'Material I'],
  },
  ms: {
    pattern: /material-symbols-(?:outlined|rounded|sharp)|font-family:[^;}]*Material Symbols/,
    hints: ['material-symbols', 'Material S'],
  },
};

/** For each provider, the offset at which the text first uses its vendor's classes or font. */
export function vendorMarkupIn(
  text: string,
  providers = Object.keys(MARKUP),
): [provider: string, offset: number][] {
  return providers.flatMap((provider) => {
    const { pattern, hints } = MARKUP[provider];
    const at = hints.some((hint) => text.includes(hint)) ? text.search(pattern) : -1;
    return at < 0 ? [] : [[provider, at]];
  });
}
