/** Replaces the prefix in attribute selectors: `[class^="icon-"]` becomes `[class^="si-"]`. */
export function withPrefix(selector: string, from: string, to: string): string {
  return selector.replace(
    /(\[\s*class\s*[\^*]=\s*["']? ?)([\w-]+)/g,
    (whole, lead: string, start: string) => (start === `${from}-` ? `${lead}${to}-` : whole),
  );
}
