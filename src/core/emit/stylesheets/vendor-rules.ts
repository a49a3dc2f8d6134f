import { readStylesheet } from '../../../site/css/stylesheet.ts';
import { parseCss, splitAtCommas, type Declaration, type Rule } from '../../../site/css/syntax.ts';
import type { VendorFont, VendorPlan } from '../plan.ts';

type Rules = VendorPlan['rules'];

/** Stands for a face's `src`, which depends on where the stylesheet goes. */
const SOURCES_MARK = 'IW_SRC';

const hasFace = ({ name, block }: Rule): boolean =>
  name === 'font-face' || (name !== '' && Boolean(block?.rules.some(hasFace)));

/** A stylesheet's rules in both forms. `fontOf` says what becomes of each `@font-face`, in their order. */
export function vendorRulesOf(
  css: string,
  fontOf: (face: string) => VendorFont | 'keep' | 'drop',
): Rules {
  const text = css.replaceAll(/\/\*iconweld[+-]\*\//g, '');
  const rulesOf = (rule: Rule): Rules => {
    const { name, value, block, start, end, isOpen } = rule;
    const written = isOpen || !block ? minified(rule) : text.slice(start, end);
    // What it imports from the disk has been put before it.
    if (name === 'charset' || (name === 'import' && !value.includes('//'))) return [];
    if (!block || !hasFace(rule)) return [forms(written, minified(rule))];
    if (name !== 'font-face')
      return [forms(`@${name} ${value}{`), ...block.rules.flatMap(rulesOf), forms('}')];
    const [face] = readStylesheet(written).faces;
    const font = face ? fontOf(written) : 'drop';
    if (typeof font === 'string') return font === 'keep' ? [forms(written, minified(rule))] : [];
    const declarations = [
      ...face.descriptors.filter((one) => one.name !== 'src'),
      { ...face.descriptors[0], name: 'src', value: SOURCES_MARK },
    ];
    const lines = declarations.map((one) => `${one.lead}${one.name}: ${one.value};`);
    const min = `@font-face{${declarations.map(declared).join(';')}}`;
    return [{ ...forms(`@font-face {${lines.join('')}\n}`, min), font }];
  };
  const licences = (from: number, to?: number): Rules =>
    Array.from(text.slice(from, to).matchAll(/\/\*\s*(![^]*?)\s*\*\//g), ([all, words]) =>
      forms(all, `/*${line(words)} */`),
    );
  const rules = parseCss(text);
  return [
    ...licences(0, rules[0]?.start),
    ...rules.flatMap((rule, at) => [...rulesOf(rule), ...licences(rule.end, rules[at + 1]?.start)]),
  ];
}

function forms(expanded: string, min = expanded): Rules[number] {
  return { expanded: ascii(expanded), min: ascii(min) };
}

function ascii(css: string): string {
  return css
    .replaceAll('\r', '')
    .replace(/[^\n -~]/gu, (character) =>
      character === '\t' ? ' ' : `\\${character.codePointAt(0)?.toString(16)} `,
    );
}

const line = (text: string): string => text.replace(/\s*\n\s*/g, ' ');

const declared = ({ name, value, isImportant }: Declaration): string =>
  `${name}:${line(value) || ' '}${isImportant ? '!important' : ''}`;

/** Only white space and comments go: the rules must act exactly as the vendor's do. */
function minified({ name, value, block, isOpen }: Rule): string {
  const head = line(name ? `@${name} ${value}`.trim() : splitAtCommas(value).join(','));
  if (!block) return isOpen ? '' : `${head};`;
  // An open string or bracket would swallow the rules that follow in the built stylesheet.
  const inner = [...block.declarations.filter((one) => !one.isOpen), ...block.rules]
    .toSorted((a, b) => a.start - b.start)
    .map((one) => ('isImportant' in one ? `${declared(one)};` : minified(one)));
  return `${head}{${inner.join('').replace(/;$/, '')}}`;
}
