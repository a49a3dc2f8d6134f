import { readAsset } from '../assets.ts';
import { once } from '../once.ts';
import type { CssChoice } from './plan.ts';

/** A run of CSS and the file, line and column of the SCSS that it comes from. */
export type Piece = [text: string, file?: string, line?: number, column?: number];

export type Form = 'expanded' | 'min';

export type RuleKind =
  | 'base'
  | 'glyph'
  | 'unhintedGlyph'
  | 'tone'
  | 'noTone'
  | 'fontFace'
  | 'rangedFontFace'
  | 'styleClass';

interface CompiledScss {
  partials: Record<string, Record<Form, Piece[]> & { classes: string[] }>;
  rules: Record<RuleKind, Record<Form, string>>;
}

/** What scripts/compile-scss.mjs made of templates/scss. */
export const compiledScss = once(
  () => JSON.parse(readAsset('dist/stylesheet.json')) as CompiledScss,
);

/** Puts values in place of a template's `IW_NAME` placeholders. */
export function fill(template: string, values: Record<string, string>): string {
  return template.replace(/IW_([A-Z]+(?:_[A-Z]+)*)/g, (_, name: string) => values[name]);
}

/** The classes that these components define, without the prefix. */
export function helperClasses(choices: readonly CssChoice[]): string[] {
  return choices.flatMap((choice) => compiledScss().partials[choice].classes);
}
