/** A style's name, and the vendor's classes that select it: `solid`, `fas` and `fa-solid`. */
export function styleLabels(style: string, styleClasses: Record<string, string> = {}): string[] {
  // This is the one style of a source that has no styles.
  if (style === 'normal') return [];
  const classes = Object.keys(styleClasses).filter((one) => styleClasses[one] === style);
  return [style, ...classes.flatMap((one) => one.split(' '))];
}
