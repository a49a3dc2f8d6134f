const FONT_AWESOME =
  /\bfa(?:[srb]?|-solid|-regular|-brands) +fa-[a-z\d]|\bfa-[\w-]+ +fa(?:[srb]?|-solid|-regular|-brands)(?![\w-])|\.fa[srb]?\.fa-|font-family:[^;}]*Font ?Awesome/;

const MARKUP: Record<string, RegExp> = {
  fa: FONT_AWESOME,
  fa4: FONT_AWESOME,
  mdi: /["'`>. ]mdi-[a-z]|font-family:[^;}]*Material Design Icons/,
  bi: /\bbi[ .]+bi-[a-z\d]|class(?:Name)?=["'](?:[^"'\n]* )?bi-[a-z\d]|font-family:[^;}]*bootstrap-icons/,
  mi: /(?<![\w/-])material-icons(?![/.]|["']\s*:\s*["'][\d^~])|<mat-icon|font-family:[^;}]*Material Icons/,
  ms: /material-symbols-(?:outlined|rounded|sharp)|font-family:[^;}]*Material Symbols/,
};

/** Each pattern needs one of these, and looking for them is several times quicker. */
const HINTS: Record<string, string[]> = {
  fa: ['fa-', 'Awesome'],
  fa4: ['fa-', 'Awesome'],
  mdi: ['mdi-', 'Material D'],
  bi: ['bi-', 'bootstrap-icons'],
  mi: ['material-icons', '<mat-icon', 'Material I'],
  ms: ['material-symbols', 'Material S'],
};

/** Where a text first has the classes or font of each of these providers' vendors. */
export function vendorMarkupIn(
  text: string,
  providers = Object.keys(MARKUP),
): [provider: string, offset: number][] {
  return providers.flatMap((provider) => {
    const at = HINTS[provider].some((hint) => text.includes(hint))
      ? text.search(MARKUP[provider])
      : -1;
    return at < 0 ? [] : [[provider, at]];
  });
}
