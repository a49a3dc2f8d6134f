import { allDeclarations, parseCss } from '../../../site/css/syntax.ts';
import { applyEdits } from '../../../base/text/edits.ts';
import { hex } from '../../../base/text/code-points.ts';
import { wholeStylesheet } from './css.ts';
import { fontPath } from './font-faces.ts';
import { ownIcons, withOldNames } from '../markup.ts';
import type { Plan } from '../plan.ts';

const FONT_PATH = 'IW-FONT-PATH';
const STRING = /"(?:\\[^]|[^"\\])*"|'((?:\\[^]|[^'\\])*)'/g;

/**
 * Escapes a value so that Less passes it through. Less would otherwise evaluate `a/b`, its own
 * functions and `@name`.
 */
function verbatim(value: string): string {
  if (/^[\w .%#-]*$/.test(value)) return value;
  return `~'${value.replace(STRING, (text, inner?: string) => (inner === undefined ? text : `"${inner}"`))}'`;
}

export function lessStylesheet(plan: Plan): string {
  const { prefix } = plan.settings;
  const css = wholeStylesheet(plan, { fontsUrl: FONT_PATH }, 'expanded');
  const edits = allDeclarations(parseCss(css)).map(({ valueStart, end, value, isImportant }) => ({
    start: valueStart,
    end,
    text:
      verbatim(value).replaceAll(`url("${FONT_PATH}/`, `url("@{${prefix}-font-path}/`) +
      (isImportant ? ' !important' : ''),
  }));
  const variables = withOldNames(ownIcons(plan)).map(
    ({ name, variants }) => `@${prefix}-var-${name}: "\\${hex(variants[0].codePoint)}";\n`,
  );
  return `${applyEdits(css, edits)}\n@${prefix}-font-path: "${fontPath(plan.settings, 'less')}";\n${variables.join('')}`;
}
