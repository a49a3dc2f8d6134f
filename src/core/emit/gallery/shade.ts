import type { Glyph } from '../../../font/glyph.ts';
import type { GalleryExtras } from './page-data.ts';

/** Below this, a colour's contrast with the dark theme's tiles is less than 2. */
const DARK_LUMINANCE = 0.076;
/** Above this, a colour's contrast with white is less than 1.25. */
const PALE_LUMINANCE = 0.79;

/**
 * Tells whether an icon's own colours would vanish in one of the themes. Most are drawn for a white
 * page, so one dark layer is enough, but a pale layer counts only if all are pale.
 */
export function shadeOf({ layers }: Glyph): GalleryExtras['shade'] {
  if (!layers) return undefined;
  if (layers.some(({ colour }) => colour && luminanceOf(colour) < DARK_LUMINANCE)) return 'dark';
  return layers.every(({ colour }) => colour && luminanceOf(colour) > PALE_LUMINANCE)
    ? 'pale'
    : undefined;
}

/** Close to the relative luminance that WCAG gives `#rrggbb`. */
function luminanceOf(colour: string): number {
  const [red, green, blue] = [...Buffer.from(colour.slice(1), 'hex')].map(
    (channel) => (channel / 255) ** 2.2,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
