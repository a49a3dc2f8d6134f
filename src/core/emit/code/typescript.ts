import { hex } from '../../../base/text/code-points.ts';
import { withOldNames } from '../markup.ts';
import type { Plan } from '../plan.ts';
import { GENERATED_MARK } from '../../../base/disk/manifest.ts';

/** A string literal that is also safe inside a `<script>`. */
const literal = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');

const deprecation = (newName?: string): string =>
  newName ? `  /** @deprecated Use ${literal(newName)}. */\n` : '';

/**
 * Generates the icon types and `iconMarkup`. Each component gets its own copy, so that it works
 * wherever `paths` puts it.
 */
export function typedIcons({ icons, settings: { prefix } }: Plan): string {
  const styles = withOldNames(icons).map(
    ({ name, variants, newName }) =>
      `${deprecation(newName)}  ${literal(name)}: ${variants.map(({ style }) => literal(style)).join(' | ')};\n`,
  );
  const vendors = icons.flatMap(({ name, variants }) => {
    const entries = variants.flatMap(({ style, markup }) =>
      markup ? [[style, markup.classes, markup.text ?? '']] : [],
    );
    return entries.length > 0 ? [`  [${literal(name)}, ${literal(entries)}],\n`] : [];
  });
  const [table, lookUp] =
    vendors.length > 0
      ? [
          `\nconst VENDORS = new Map<IconName, [style: string, classes: string, text: string][]>([\n${vendors.join('')}]);\n`,
          `  const vendor = VENDORS.get(name)?.find(([own]) => !style || own === style);
  if (vendor) return { classes: vendor[1], text: vendor[2] };\n`,
        ]
      : ['', ''];
  return `// ${GENERATED_MARK}.

/** The styles of each icon. The first is its default. */
export interface IconStyles {
${styles.join('')}}

export type IconName = keyof IconStyles;
${table}
function iconMarkup(name: IconName, style?: string): { classes: string; text: string } {
${lookUp}  return { classes: \`${prefix} \${style ? \`${prefix}-\${style} \` : ''}${prefix}-\${name}\`, text: '' };
}
`;
}

export function typeScriptModule(plan: Plan): string {
  const entries = withOldNames(plan.icons).map(
    ({ name, variants }) => `  ${literal(name)}: 0x${hex(variants[0].codePoint)},\n`,
  );
  const oldNames = plan.icons.flatMap(({ name, deprecatedNames = [] }) =>
    deprecatedNames.map((old) => [old, name]),
  );
  const signature =
    'export function iconClass<Name extends IconName>(name: Name, style?: IconStyles[Name]): string';
  // An editor strikes out a call of a deprecated overload, but not a string in a union.
  const overloads = oldNames.map(
    ([old, name]) =>
      `/** @deprecated Use ${literal(name)}. */\nexport function iconClass(name: ${literal(old)}, style?: IconStyles[${literal(old)}]): string;\n`,
  );
  const comment = '/** The classes that show an icon. */';
  const head = overloads.length > 0 ? `${overloads.join('')}${comment}\n${signature};` : comment;
  return `${typedIcons(plan)}
/** The code point of each icon's default style. */
export const codePoints: { [Name in keyof IconStyles]: number } = {
${entries.join('')}};

${head}
${signature} {
  return iconMarkup(name, style).classes;
}

/** The element's text. It is empty but for a vendor's ligature font. */
export function iconText(name: IconName): string {
  return iconMarkup(name).text;
}
`;
}
