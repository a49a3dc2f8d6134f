import type { FaceDescription } from '../../../font/face.ts';
import { unicodeRange } from '../../../site/css/unicode-range.ts';
import type { EncodedFont } from '../plan.ts';
import { cssString } from './css-text.ts';
import { fontSources } from './font-faces.ts';

export interface TextFont extends FaceDescription {
  files: EncodedFont[];
  codePoints: number[];
  /** The names of installed copies to try first. */
  local?: string[];
  display?: string;
}

export function textFontCss(font: TextFont, path: string): string {
  const sources = [
    ...(font.local ?? []).map((name) => `local(${cssString(name)})`),
    fontSources(font, path, false),
  ];
  const descriptors = Object.entries({
    'font-family': cssString(font.family),
    'font-style': font.style,
    'font-weight': font.weight,
    'font-stretch': font.stretch,
    'font-display': font.display ?? 'swap',
    src: sources.join(','),
    'unicode-range': unicodeRange(font.codePoints),
  });
  return `@font-face {\n${descriptors.map(([name, value]) => (value ? `  ${name}: ${value};\n` : '')).join('')}}\n`;
}
