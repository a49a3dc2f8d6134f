import { hex } from '../../../base/text/code-points.ts';
import { withEveryName } from '../markup.ts';
import type { Plan, Variant } from '../plan.ts';
import { DROP_TYPES, HEADER, KEEP_TYPES, type CompiledModule, type Types } from './language.ts';

/** A string literal that is also safe inside a `<script>`. */
const literal = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');

/** Names an icon's classes in full for tools that remove unused CSS, at no cost in compiled code. */
function classesComment(prefix: string, name: string, variants: Variant[]): string {
  if (variants[0].markup) return '';
  const names = [name, ...variants.map(({ style }) => style)];
  return ` // ${prefix} ${names.map((one) => `${prefix}-${one}`).join(' ')}`;
}

const deprecation = (newName?: string): string =>
  newName ? `  /** @deprecated Use ${literal(newName)}. */\n` : '';

/** The types `IconStyles` and `IconName`. */
export function iconTypes({ icons, settings: { prefix } }: Plan): string {
  const styles = withEveryName(icons).map(
    ({ name, variants, newName }) =>
      `${deprecation(newName)}  ${literal(name)}: ${variants.map(({ style }) => literal(style)).join(' | ')};${classesComment(prefix, name, variants)}\n`,
  );
  return `/** The styles of each icon. The first is its default. */
export interface IconStyles {
${styles.join('')}}

export type IconName = keyof IconStyles;
`;
}

/**
 * The function `iconMarkup`. Each component gets its own copy, so that it works wherever `paths`
 * puts it.
 */
export function markupCode({ icons, settings: { prefix } }: Plan, types: Types): string {
  const vendors = icons.flatMap(({ name, variants }) => {
    const entries = variants.flatMap(({ style, markup }) =>
      markup ? [[style, markup.classes, markup.text ?? '']] : [],
    );
    return entries.length > 0 ? [`  [${literal(name)}, ${literal(entries)}],\n`] : [];
  });
  const hasVendors = vendors.length > 0;
  const table = `const VENDORS = new Map${types('<IconName, [style: string, classes: string, text: string][]>')}([\n${vendors.join('')}]);\n\n`;
  const lookUp = `  const vendor = VENDORS.get(name)?.find(([own]) => !style || own === style);
  if (vendor) return { classes: vendor[1], text: vendor[2] };\n`;
  return `${hasVendors ? table : ''}function iconMarkup(name${types(': IconName')}, style${types('?: string')})${types(': { classes: string; text: string }')} {
${hasVendors ? lookUp : ''}  return { classes: \`${prefix} \${style ? \`${prefix}-\${style} \` : ''}${prefix}-\${name}\`, text: '' };
}
`;
}

const codePointsHead = (keyword: string, types: Types): string =>
  `/** The code point of each icon's default style. */
export ${keyword} codePoints${types(': { [Name in keyof IconStyles]: number }')}`;

const iconClassHead = (types: Types): string =>
  `/** The classes that show an icon. */
export function iconClass${types('<Name extends IconName>')}(name${types(': Name')}, style${types('?: IconStyles[Name]')})${types(': string')}`;

const iconTextHead = (types: Types): string =>
  `/** The element's text. It is empty but for a vendor's ligature font. */
export function iconText(name${types(': IconName')})${types(': string')}`;

/** An editor strikes out a call of a deprecated overload, but not a string in a union. */
function deprecatedOverloads({ icons }: Plan): string {
  const overloads = icons.flatMap(({ name, deprecatedNames = [] }) =>
    deprecatedNames.map(
      (old) =>
        `/** @deprecated Use ${literal(name)}. */\nexport function iconClass(name: ${literal(old)}, style?: IconStyles[${literal(old)}]): string;\n`,
    ),
  );
  return overloads.join('');
}

function moduleCode(plan: Plan, types: Types): string {
  const entries = withEveryName(plan.icons).map(
    ({ name, variants }) => `  ${literal(name)}: 0x${hex(variants[0].codePoint)},\n`,
  );
  const deprecated = deprecatedOverloads(plan);
  const overloads = deprecated && types(`${deprecated}${iconClassHead(types)};\n`);
  return `${HEADER}

${types(`${iconTypes(plan)}\n`)}${markupCode(plan, types)}
${codePointsHead('const', types)} = {
${entries.join('')}};

${overloads}${iconClassHead(types)} {
  return iconMarkup(name, style).classes;
}

${iconTextHead(types)} {
  return iconMarkup(name).text;
}
`;
}

export function typeScriptModule(plan: Plan): string {
  return moduleCode(plan, KEEP_TYPES);
}

export function compiledIndex(plan: Plan): CompiledModule {
  const declarations = `${HEADER}

${iconTypes(plan)}
${codePointsHead('declare const', KEEP_TYPES)};

${deprecatedOverloads(plan)}${iconClassHead(KEEP_TYPES)};

${iconTextHead(KEEP_TYPES)};
`;
  return { code: moduleCode(plan, DROP_TYPES), declarations };
}
