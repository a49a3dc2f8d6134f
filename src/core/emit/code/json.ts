import { withOldNames } from '../markup.ts';
import type { Plan } from '../plan.ts';

export function codePointsJson({ icons }: Plan): string {
  const entries = withOldNames(icons).map(({ name, variants }) => [name, variants[0].codePoint]);
  return `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`;
}
