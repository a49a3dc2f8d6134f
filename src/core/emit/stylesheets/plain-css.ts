import { cssString } from './css-text.ts';
import { toneValues } from './icon-rules.ts';
import { hex } from '../../../base/text/code-points.ts';
import type { Variant } from '../plan.ts';

export type PlainVariant = Pick<Variant, 'codePoint' | 'glyph' | 'tone'>;

function classSelector(name: string): string {
  return `.${name.replace(/^-?\d|^-$|[^\w-]/gu, (text) => [...text].map((character) => `\\${hex(character.codePointAt(0) ?? 0)} `).join(''))}`;
}

export interface PlainFont {
  family: string;
  src: string;
  icons: { name: string; variants: PlainVariant[] }[];
  ligatures?: boolean;
}

/** One font's stylesheet with no helper classes, for markup such as `<i class="icon icon-name">`. */
export function plainCss(
  { icons, src, ligatures, ...font }: PlainFont,
  baseSelector: string,
  classPrefix: string,
): string {
  const family = cssString(font.family);
  const parts = [...(ligatures ? [''] : []), '::before', '::after'];
  const glyphs = baseSelector
    .split(/,(?![^([]*[)\]])/)
    .flatMap((one) => parts.map((part) => one.trim() + part));
  const rules = icons.flatMap(({ name, variants: [variant] }) => {
    const selector = classSelector(classPrefix + name);
    const tone = toneValues(variant);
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
  letter-spacing: normal;${ligatures ? '\n  word-break: keep-all;' : ''}
  text-rendering: geometricPrecision;
}
${rules.join('\n')}
`;
}
