const FONT_AWESOME =
  /\bfa(?:[srb]?|-solid|-regular|-brands) +fa-[a-z\d]|\bfa-[\w-]+ +fa(?:[srb]?|-solid|-regular|-brands)(?![\w-])|\.fa[srb]?\.fa-|font-family:[^;}]*Font ?Awesome/;

/** What tells that an app uses a vendor's classes or fonts, by provider. */
export const VENDOR_MARKUP: Record<string, RegExp> = {
  fa: FONT_AWESOME,
  fa4: FONT_AWESOME,
  mdi: /["'`>. ]mdi-[a-z]|font-family:[^;}]*Material Design Icons/,
  bi: /\bbi[ .]+bi-[a-z\d]|class(?:Name)?=["'](?:[^"'\n]* )?bi-[a-z\d]|font-family:[^;}]*bootstrap-icons/,
  mi: /(?<![\w/-])material-icons(?![/.]|["']\s*:\s*["'][\d^~])|<mat-icon|font-family:[^;}]*Material Icons/,
  ms: /material-symbols-(?:outlined|rounded|sharp)|font-family:[^;}]*Material Symbols/,
};
