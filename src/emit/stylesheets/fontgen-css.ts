import { cssString } from './css-text.ts';
import { toneValues } from './icon-rules.ts';
import { hex } from '../../text.ts';
import type { Plan } from '../plan.ts';

function classSelector(name: string): string {
  return `.${name.replace(/^-?\d|^-$|[^\w-]/gu, (text) => [...text].map((character) => `\\${hex(character.codePointAt(0) ?? 0)} `).join(''))}`;
}

/** The default stylesheet for a fontgen-loader config, whose markup is `<i class="icon icon-name">`. */
export function fontgenCss(
  { icons, settings }: Plan,
  src: string,
  baseSelector: string,
  classPrefix: string,
): string {
  const family = cssString(settings.fontName);
  const glyphs = baseSelector
    .split(/,(?![^([]*[)\]])/)
    .flatMap((one) => [`${one.trim()}::before`, `${one.trim()}::after`]);
  const rules = icons.flatMap(({ name, variants: [variant] }) => {
    const [selector, tone] = [classSelector(classPrefix + name), toneValues(variant)];
    return [
      `${selector}::before { content: "\\${hex(variant.codePoint)}"; }`,
      ...(tone
        ? [
            `${selector}::after { content: "\\${tone.code}"; margin-left: ${tone.margin}; opacity: ${tone.opacity}; }`,
          ]
        : []),
    ];
  });
  return `@font-face {
  font-family: ${family};
  font-display: block;
  src: ${src};
}
${glyphs.join(', ')} {
  font: normal normal 400 1em/1 ${family};
  letter-spacing: normal;
  text-rendering: geometricPrecision;
}
${rules.join('\n')}
`;
}
