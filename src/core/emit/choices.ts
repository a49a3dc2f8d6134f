// What the options `writeOutFiles` and `cssChoices` choose from.

export const DEFAULT_OUTPUTS: readonly OutputName[] = [
  'webfonts',
  'scss',
  'css',
  'licenses',
  'web',
  'metadata',
];

/** In the order of writing. Fonts come first, since the rest points at them. */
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
