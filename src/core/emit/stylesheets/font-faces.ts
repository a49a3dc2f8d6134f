import { FORMATS, type Format } from '../../../font/formats.ts';
import { SVG_FONT_ID } from '../../../font/svg-font.ts';
import { encodePath, safeUrl } from '../../../base/text/url-escapes.ts';
import { countLeading } from '../../../base/text/binary-search.ts';
import { once } from '../../../base/timing/compute-once.ts';
import { unicodeRange, type Range } from '../../../site/css/unicode-range.ts';
import { cssString } from './css-text.ts';
import { urlBetween } from '../folders.ts';
import type { Font, EncodedFont, Plan, Settings } from '../plan.ts';

/** The URL of the fonts' folder for a stylesheet, with no trailing slash. */
export function fontPath(settings: Settings, from = 'css'): string {
  const { fontsUrl } = settings;
  return fontsUrl === undefined
    ? urlBetween(settings, from, 'webfonts')
    : safeUrl(fontsUrl).replace(/\/+$/, '');
}

/** The value of the `src` descriptor. */
export function fontSources(font: Font, path: string, inline: boolean): string {
  const source = (url: string, { format, name }: EncodedFont): string =>
    `url("${url}") format("${name.endsWith('.otf') ? 'opentype' : FORMATS[format].hint}")`;
  if ((inline && !font.isWhole) || font.embedded) {
    const [file] = font.files;
    return source(
      `data:${FORMATS[file.format].mimeType};base64,${file.data.toString('base64')}`,
      file,
    );
  }
  // Old Internet Explorer reads the whole list as one URL, so EOT comes first and a fragment hides
  // the rest.
  return font.files
    .toSorted((a, b) => Number(b.format === 'eot') - Number(a.format === 'eot'))
    .map((file) => {
      const fragments: Partial<Record<Format, string>> = {
        eot: `${file.query ? '' : '?'}#iefix`,
        svg: `#${SVG_FONT_ID}`,
      };
      const query = file.query + (fragments[file.format] ?? '');
      return source(`${path}/${encodePath(file.name)}${query}`, file);
    })
    .concat(font.sliceOf ? fontSources(font.sliceOf, path, inline) : [])
    .join(',');
}

/**
 * The `font-family` list, with default styles first. Each code point belongs to one icon, so the
 * browser's font fallback finds an icon's default style, or a substitute for a style that it lacks.
 */
export function familyList({ faces }: Plan, style?: string): string {
  const families = [...faces.filter((face) => face.style === style), ...faces].map(({ family }) =>
    cssString(family),
  );
  return [...new Set(families)].join(',');
}

/** The stylesheet's `text-rendering`. Where it is `auto`, unhinted icons set their own. */
export function textRendering({ faces }: Pick<Plan, 'faces'>): string {
  return faces.every(({ unhinted }) => unhinted) ? 'geometricPrecision' : 'auto';
}

export function fontDisplay({ settings }: Plan): string {
  return settings.fontDisplay ?? 'block';
}

const isInOnePrivateArea = ([first, last]: Range): boolean =>
  first >= 0xf0000 || (first >= 0xe000 && last <= 0xf8ff);

/**
 * Returns a function that gives a font's `unicode-range`, or '' if it needs none. For a shorter
 * value, a range spans the private-use code points that no font of the build has.
 */
export function rangeWriter({ faces }: Plan): (font: Font) => string {
  const taken = once(() =>
    faces
      .flatMap(({ fonts }) => fonts.flatMap(({ codePoints = [] }) => codePoints))
      .toSorted((a, b) => a - b),
  );
  const mayBridge = (gap: Range): boolean => {
    const next = taken()[countLeading(taken(), (codePoint) => codePoint < gap[0])];
    return isInOnePrivateArea(gap) && next > gap[1];
  };
  return ({ codePoints }) => (codePoints ? unicodeRange(codePoints, mayBridge) : '');
}
