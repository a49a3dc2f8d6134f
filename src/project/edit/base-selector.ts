/** Replaces the prefix in attribute selectors: `[class^="icon-"]` becomes `[class^="si-"]`. */
export function withPrefix(selector: string, from: string, to: string): string {
  return selector.replace(
    /(\[\s*class\s*[\^*]=\s*["']? ?)([\w-]+)/g,
    (whole, lead: string, start: string) => (start === `${from}-` ? `${lead}${to}-` : whole),
  );
}

/** A selector list that matches what either of the two matches. */
export function joinSelectors(first: unknown, second: string): string {
  if (typeof first !== 'string') return second;
  return `, ${first},`.includes(`, ${second},`) ? first : `${first}, ${second}`;
}
