import { readAsset } from '../../../base/runtime/own-package.ts';
import type { CssChoice } from '../choices.ts';
import { ensure, once } from '../../../base/timing/compute-once.ts';

/** A run of CSS and the file, line and column of the SCSS that it comes from. */
export type Piece = [text: string, file?: string, line?: number, column?: number];

export type Form = 'expanded' | 'min';

export type RuleKind =
  | 'base'
  | 'glyph'
  | 'unhintedGlyph'
  | 'tone'
  | 'noTone'
  | 'toneBeforeText'
  | 'mirrored'
  | 'fontFace'
  | 'rangedFontFace'
  | 'styleClass';

interface CompiledScss {
  partials: Record<string, Record<Form, Piece[]> & { classes: string[] }>;
  rules: Record<RuleKind, Record<Form, string>>;
}

/** The pieces that scripts/compile-scss.mjs compiled from templates/scss. */
export const compiledScss = once(
  () => JSON.parse(readAsset('dist/stylesheet.json')) as CompiledScss,
);

const PLACEHOLDER = /IW_([A-Z]+(?:_[A-Z]+)*)/;

/** Short templates are filled once per icon, so each is split at its placeholders only once. */
const splitTemplates = new Map<string, string[]>();

/** Puts values in place of a template's `IW_NAME` placeholders. */
export function fill(template: string, values: Record<string, string>): string {
  const splitTemplate = (): string[] => template.split(PLACEHOLDER);
  const parts = /^\.?IW_/.test(template)
    ? ensure(splitTemplates, template, splitTemplate)
    : splitTemplate();
  let text = parts[0];
  for (let i = 1; i < parts.length; i += 2) text += values[parts[i]] + parts[i + 1];
  return text;
}

/** The classes that these components define, without the prefix. */
export function helperClasses(choices: readonly CssChoice[]): string[] {
  return choices.flatMap((choice) => compiledScss().partials[choice].classes);
}
