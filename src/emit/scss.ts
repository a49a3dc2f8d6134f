import { readAsset } from '../assets.ts';
import { hex } from '../text.ts';
import { fill } from './compiled-scss.ts';
import { encodePath, sassString } from './css-text.ts';
import { familyList, fontPath, textRendering } from './font-faces.ts';
import { toneValues } from './icon-rules.ts';
import type { OutputFile, Plan, Variant } from './plan.ts';
import { sassEscape, sheetsOf, type Sheet } from './sheets.ts';
import { ownIcons } from './markup.ts';

export function emitScss(plan: Plan): OutputFile[] {
  const { prefix, cssChoices } = plan.settings;
  const template = (name: string): string =>
    readAsset(`templates/scss/_${name}.scss`).replace(/\bsi-/g, `${prefix}-`);
  const variables = fill(template('variables'), {
    PREFIX: prefix,
    RENDERING: textRendering(plan),
    FONT_PATH: fontPath(plan.settings),
    FAMILIES: sassString(familyList(plan)).slice(1, -1),
    STYLES: plan.styles.join("', '"),
  });
  return [
    { name: '_variables.scss', data: variables + iconVariables(plan) },
    ...['functions', 'mixins', ...(plan.faces.length > 0 ? ['core', ...cssChoices] : [])].map(
      (name) => ({
        name: `_${name}.scss`,
        data: template(name),
      }),
    ),
    ...sheetsOf(plan).map((sheet) => ({
      name: `${sheet.name}.scss`,
      data: [...headOf(sheet), ...sheet.rules.map(({ scss }) => scss), ''].join('\n'),
    })),
  ];
}

/** The lines before a sheet's first rule. */
export function headOf({ name, banner, forwards, rules }: Sheet): string[] {
  // Partials go by their full name: `icons` alone could also mean a main sheet called icons.scss.
  const forwarded = forwards.map((part) => (typeof part === 'string' ? `_${part}` : part.name));
  const shared = name.startsWith('_') ? [] : ['_variables', '_functions', '_mixins'];
  return [
    ...(banner ? [banner] : []),
    ...[...shared, ...forwarded].map((file) => `@forward '${encodePath(file)}';`),
    ...(rules.length > 0 ? ["@use '_variables' as *;", "@use '_mixins' as *;", ''] : []),
  ];
}

function iconVariables(plan: Plan): string {
  const { prefix } = plan.settings;
  const icons = ownIcons(plan);
  const map = (name: string, entries: string[]): string =>
    `\n$${prefix}-${name}: (\n${entries.map((entry) => `  ${entry},\n`).join('')}) !default;\n`;
  const families = new Map(plan.faces.map((face) => [face.style, familyList(plan, face.style)]));
  families.delete('normal');
  return [
    '\n',
    ...icons.map(
      ({ name, variants }) =>
        `$${prefix}-var-${name}: -escape('${hex(variants[0].codePoint)}') !default;\n`,
    ),
    map(
      'icons',
      icons.map(({ name }) => `'${name}': $${prefix}-var-${name}`),
    ),
    '\n// By style: the glyph and whether it is unhinted, then a second tone with its opacity and offset.',
    map(
      'glyphs',
      icons.map(({ name, variants }) => `'${name}': (${variants.map(glyphEntry).join(', ')})`),
    ),
    map(
      'families',
      [...families].map(([style, list]) => `'${style}': string.unquote(${sassString(list)})`),
    ),
  ].join('');
}

function glyphEntry(variant: Variant): string {
  const tone = toneValues(variant);
  const ink = `${sassEscape(hex(variant.codePoint))}, ${variant.unhinted}`;
  const value = tone
    ? `(${ink}, ${sassEscape(tone.code)}, ${tone.opacity}, ${tone.margin})`
    : `(${ink})`;
  return `'${variant.style}': ${value}`;
}
