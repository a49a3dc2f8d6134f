import { hex } from '../../../base/text/code-points.ts';
import { commentText, constantsByFont, upperSnake } from './native.ts';
import type { Plan } from '../plan.ts';
import { GENERATED_MARK } from '../../../base/disk/manifest.ts';

/**
 * The icons are macros, since users of Dear ImGui concatenate them with labels: `ICON_SI_CLOCK "
 * Time"`.
 */
export function cppHeader(plan: Plan): string {
  const prefix = upperSnake(plan.settings.prefix);
  const fonts = constantsByFont(plan, (key) => `${prefix}_${upperSnake(key)}`, [
    `MIN_${prefix}`,
    `MAX_${prefix}`,
    `MAX_16_${prefix}`,
  ]);
  const all = [...fonts.values()]
    .flat()
    .map(({ codePoint }) => codePoint)
    .toSorted((a, b) => a - b);
  const utf8 = (codePoint: number): string =>
    Buffer.from(String.fromCodePoint(codePoint)).toString('hex').replace(/../g, '\\x$&');
  return [
    `// ${GENERATED_MARK}.`,
    '#pragma once',
    '',
    `#define ICON_MIN_${prefix} 0x${hex(all[0] ?? 0)}`,
    `#define ICON_MAX_16_${prefix} 0x${hex(all.findLast((codePoint) => codePoint <= 0xffff) ?? 0)}`,
    `#define ICON_MAX_${prefix} 0x${hex(all.at(-1) ?? 0)}`,
    ...[...fonts].flatMap(([file, constants]) => [
      '',
      `// In ${commentText(file)}`,
      ...constants.flatMap(({ identifier, codePoint }) => [
        `#define ICON_${identifier} "${utf8(codePoint)}"`,
        `#define CODEPOINT_${identifier} 0x${hex(codePoint)}`,
      ]),
    ]),
    '',
  ].join('\n');
}
