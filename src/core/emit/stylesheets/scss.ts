import { readAsset } from '../../../base/runtime/own-package.ts';
import { hex } from '../../../base/text/code-points.ts';
import { fill } from './compiled-scss.ts';
import { encodePath } from '../../../base/text/url-escapes.ts';
import { sassString } from './css-text.ts';
import { familyList, fontDisplay, fontPath, textRendering } from './font-faces.ts';
import { toneValues } from './icon-rules.ts';
import type { OutputFile, Plan, Variant } from '../plan.ts';
import { sassEscape, sheetsOf, type Sheet } from './sheets.ts';
import { ownIcons, withOldNames } from '../markup.ts';
import { each, joined } from '../text-buffer.ts';

export function emitScss(plan: Plan): OutputFile[] {
  const { prefix, cssChoices, cssLayer } = plan.settings;
  const template = (name: string): string =>
    readAsset(`templates/scss/_${name}.scss`).replace(/\bsi-/g, `${prefix}-`);
  const variables = fill(template('variables'), {
    PREFIX: prefix,
    RENDERING: textRendering(plan),
    DISPLAY: fontDisplay(plan),
    FONT_PATH: fontPath(plan.settings),
    FAMILIES: sassString(familyList(plan)).slice(1, -1),
    STYLES: plan.styles.join("', '"),
  });
  const partials = plan.faces.length > 0 ? ['core', 'direction', ...cssChoices] : [];
  return [
    { name: '_variables.scss', data: joined([variables], iconVariables(plan)) },
    ...['functions', 'mixins'].map((name) => ({ name: `_${name}.scss`, data: template(name) })),
    ...partials.map((name) => ({ name: `_${name}.scss`, data: inLayer(template(name), cssLayer) })),
    ...sheetsOf(plan).map((sheet) => ({
      name: `${sheet.name}.scss`,
      data: joined(
        each(headOf(sheet, cssLayer), (line) => `${line}\n`),
        each(sheet.rules?.() ?? [], ({ scss }) => `${scss}\n`),
        sheet.rules && cssLayer ? ['}\n'] : [],
      ),
    })),
  ];
}

/**
 * Sass allows no `@use` or `@forward` in a layer, so each file opens the layer itself. It does so on
 * the blank line after them, which keeps the line numbers that the source maps have.
 */
function inLayer(partial: string, layer?: string): string {
  return layer ? `${partial.replace(/\n\r?\n/, `\n@layer ${layer} {\n`)}}\n` : partial;
}

/** The lines before a sheet's first rule. */
export function headOf({ name, banner, forwards, rules }: Sheet, layer?: string): string[] {
  // Partials are named with their underscore, since `icons` could also mean a main sheet called
  // icons.scss.
  const forwarded = forwards.map((part) => (typeof part === 'string' ? `_${part}` : part.name));
  const shared = name.startsWith('_') ? [] : ['_variables', '_functions', '_mixins'];
  return [
    ...(banner ? [banner] : []),
    ...[...shared, ...forwarded].map((file) => `@forward '${encodePath(file)}';`),
    ...(rules
      ? ["@use '_variables' as *;", "@use '_mixins' as *;", layer ? `@layer ${layer} {` : '']
      : []),
  ];
}

function* iconVariables(plan: Plan): Generator<string> {
  const { prefix } = plan.settings;
  const icons = withOldNames(ownIcons(plan));
  function* map<Item>(
    name: string,
    items: Iterable<Item>,
    entry: (item: Item) => string,
  ): Generator<string> {
    yield `\n$${prefix}-${name}: (\n`;
    yield* each(items, (item) => `  ${entry(item)},\n`);
    yield ') !default;\n';
  }
  const styles = new Set(
    plan.faces.map(({ style }) => style).filter((style) => style !== 'normal'),
  );
  yield '\n';
  yield* each(
    icons,
    ({ name, variants }) =>
      `$${prefix}-var-${name}: -escape('${hex(variants[0].codePoint)}') !default;\n`,
  );
  yield* map('icons', icons, ({ name }) => `'${name}': $${prefix}-var-${name}`);
  const mirrored = icons.filter(({ mirrorInRtl }) => mirrorInRtl);
  yield* map('mirrored', mirrored, ({ name }) => `'${name}'`);
  yield '\n// By style: the glyph and whether it is unhinted, then a second tone with its opacity and offset.';
  yield* map(
    'glyphs',
    icons,
    ({ name, variants }) => `'${name}': (${variants.map(glyphEntry).join(', ')})`,
  );
  yield* map(
    'families',
    styles,
    (style) => `'${style}': string.unquote(${sassString(familyList(plan, style))})`,
  );
}

function glyphEntry(variant: Variant): string {
  const tone = toneValues(variant);
  const ink = `${sassEscape(hex(variant.codePoint))}, ${variant.unhinted}`;
  const value = tone
    ? `(${ink}, ${sassEscape(tone.code)}, ${tone.opacity}, ${tone.margin})`
    : `(${ink})`;
  return `'${variant.style}': ${value}`;
}
