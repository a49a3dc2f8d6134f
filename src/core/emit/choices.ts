// The allowed values of the options `writeOutFiles` and `cssChoices`.

export const DEFAULT_OUTPUTS: readonly OutputName[] = [
  'webfonts',
  'scss',
  'css',
  'licenses',
  'web',
  'metadata',
];

/**
 * Outputs in the order in which they are written. Fonts come first, since the rest refers to them.
 */
export const OUTPUT_NAMES = [
  'webfonts',
  'scss',
  'css',
  'licenses',
  'web',
  'metadata',
  'ts',
  'json',
  'react',
  'vue',
  'module',
  'less',
  'sprite',
  'cpp',
  'python',
  'dart',
] as const;

export type OutputName = (typeof OUTPUT_NAMES)[number];

export function isOutputName(name: string): name is OutputName {
  return (OUTPUT_NAMES as readonly string[]).includes(name);
}

export const DEFAULT_CSS_CHOICES = [
  'sizing',
  'fixed-width',
  'list',
  'bordered',
  'pulled',
  'animated',
  'rotated',
  'flipped',
  'stacked',
  'inverse',
  'screen-reader',
] as const;

export const CSS_CHOICES = [...DEFAULT_CSS_CHOICES, 'data-attribute'] as const;

export type CssChoice = (typeof CSS_CHOICES)[number];
