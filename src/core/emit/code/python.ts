import { hex } from '../../../base/text/code-points.ts';
import { commentText, constantsByFont, upperSnake } from './native.ts';
import type { Plan } from '../plan.ts';
import { GENERATED_MARK } from '../../../base/disk/manifest.ts';

export function pythonModule(plan: Plan): string {
  // Upper case, so that no name is a keyword.
  const fonts = constantsByFont(plan, (key) => upperSnake(key).replace(/^\d/, 'ICON_$&'), [
    'CODE_POINTS',
  ]);
  return [
    `# ${GENERATED_MARK}.`,
    ...[...fonts].flatMap(([file, constants]) => [
      '',
      `# In ${commentText(file)}`,
      ...constants.map(
        ({ identifier, codePoint }) => `${identifier} = "\\U${hex(codePoint).padStart(8, '0')}"`,
      ),
    ]),
    '',
    'CODE_POINTS = {',
    ...[...fonts.values()]
      .flat()
      .map(({ key, codePoint }) => `    ${JSON.stringify(key)}: 0x${hex(codePoint)},`),
    '}',
    '',
  ].join('\n');
}
