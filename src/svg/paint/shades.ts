import { MAX_TONE_OPACITY } from '../../font/outline.ts';
import { contrast, lightness, onWhite, WHITE, type Paint, type Rgb } from './paints.ts';
import type { Border, Part } from './parts.ts';

/** A border that one can see. */
export interface Edge extends Border {
  contrast: number;
}

/** How a picture looks, apart from its colours. */
export interface Shading {
  /** From 0 for the page to 1 for the picture's strongest colour at full opacity. */
  shades: Map<Part, number>;
  edges: Edge[];
}

/** The least contrast that shows. Among blacks, such as #000 and a print black, it takes more. */
const VISIBLE = 0.06;
const VISIBLE_AMONG_BLACKS = 0.16;
/** Among whites it takes less, where one lies within the other. */
const VISIBLE_INLAY_OF_WHITES = 0.03;
/** The most that a shadow or the shading of a white icon differs from white. */
const SHADOW = 0.5;
const SHADING = 0.25;
/** The shade of a white shape that stands on the page beside coloured ones. */
const FREE_WHITE = 0.25;

const isOpaque = ({ paint }: Part): boolean => paint.alpha > MAX_TONE_OPACITY;
const tint = ({ paint }: Part): number => contrast(paint.rgb, WHITE.rgb);
const isWhite = (part: Part): boolean => tint(part) < VISIBLE;
const totalArea = (parts: Part[]): number => parts.reduce((sum, { area }) => sum + area, 0);
const totalLength = (borders: Border[]): number =>
  borders.reduce((sum, { length }) => sum + length, 0);

/** Yellow is nearly as light as white, and still plain to see on it. */
function strength(rgb: Rgb): number {
  return Math.max(1 - lightness(rgb), 0.35 * contrast(rgb, WHITE.rgb));
}

function negative(paint: Paint): Paint {
  return { ...paint, rgb: paint.rgb.map((channel) => 1 - channel) as Rgb };
}

/** Whether it is made for a dark page: white, with at most a faint shadow or shading. */
function isWhiteIcon(parts: Part[], borders: Border[]): boolean {
  const white = new Set(parts.filter(isWhite));
  const others = parts.filter((part) => !white.has(part));
  const isFaint = (part: Part): boolean =>
    contrast(onWhite(part.paint), WHITE.rgb) <= (isOpaque(part) ? SHADING : SHADOW);
  const isPage = (part?: Part): boolean => !part || (!isOpaque(part) && !white.has(part));
  const outer = borders
    .flatMap(({ a, b }) => [...(isPage(b) ? [a] : []), ...(b && isPage(a) ? [b] : [])])
    .filter((part) => white.has(part));
  if (outer.length === 0) return parts.every((part) => tint(part) < 0.01);
  // White that a very pale ground surrounds is a cut-out, as on any other ground.
  const palest = parts.reduce((least, part) => Math.min(least, tint(part)), 1);
  if (outer.every((part) => tint(part) - palest > VISIBLE_INLAY_OF_WHITES)) return false;
  const touching = new Set(
    borders.flatMap(({ a, b }) => (b && white.has(a) !== white.has(b) ? [a, b] : [])),
  );
  // What shows of a shadow lies against the icon, and is no larger than it.
  const apart = others.filter((part) => !touching.has(part));
  return (
    others.every(isFaint) &&
    totalArea(others) <= 1.05 * totalArea([...white]) &&
    totalArea(apart) <= 0.1 * totalArea(others)
  );
}

/** White that is a shape of its own, such as a logo's lettering, and no backing or cut-out. */
function freeWhites(parts: Part[], borders: Border[]): Set<Part> {
  const coloured = parts.filter((part) => !isWhite(part));
  const onPage = borders.filter(({ b }) => !b);
  const colouredOutline = borders.filter(({ a, b }) => isWhite(a) !== (!b || isWhite(b)));
  const isBacked =
    totalLength(onPage.filter(({ a }) => !isWhite(a))) < 0.1 * totalLength(colouredOutline);
  if (isBacked || coloured.length === 0) return new Set();
  const free = onPage
    .filter(({ a }) => isWhite(a) && isOpaque(a))
    .filter(({ a: part, length }) => {
      const met = colouredOutline.filter(({ a, b }) => a === part || b === part);
      return length > 3 * totalLength(met);
    })
    .map(({ a }) => a);
  return new Set(totalArea(free) > 0.1 * totalArea(coloured) ? free : []);
}

/** Looks at a picture on a white page, or at a white icon on a black one. */
export function shadingOf(parts: Part[], borders: Border[]): Shading {
  const isNegative = isWhiteIcon(parts, borders);
  const free = isNegative ? new Set<Part>() : freeWhites(parts, borders);
  const paintOf = ({ paint }: Part): Paint => (isNegative ? negative(paint) : paint);
  const lookOf = (part?: Part): Rgb => (part ? onWhite(paintOf(part)) : WHITE.rgb);

  const strongest = parts.reduce((a, b) => (strength(lookOf(b)) > strength(lookOf(a)) ? b : a));
  const full = strength(paintOf(strongest).rgb);
  const visible = Math.min(VISIBLE, contrast(lookOf(strongest), WHITE.rgb) / 2);
  const shadeOf = (part: Part): number => {
    if (free.has(part)) return FREE_WHITE;
    const look = lookOf(part);
    return contrast(look, WHITE.rgb) <= visible ? 0 : Math.min(1, strength(look) / full);
  };
  const edges = borders.map(({ a, b, length }) => {
    const seen = !b && free.has(a) ? FREE_WHITE : contrast(lookOf(a), lookOf(b));
    return { a, b, length, contrast: seen };
  });
  const isPlain = ({ a, b, contrast: seen }: Edge): boolean => {
    const areBlacks = !isNegative && Math.max(...lookOf(a), ...lookOf(b)) < 0.25;
    return seen > (areBlacks ? VISIBLE_AMONG_BLACKS : visible);
  };
  const outlined = new Set(edges.filter(isPlain).flatMap(({ a, b }) => [a, b]));
  // One black or white that lies wholly within another was put there to be seen.
  const faintest = isNegative ? Math.min(visible, VISIBLE_INLAY_OF_WHITES) : visible;
  const isInlay = ({ a, b, contrast: seen }: Edge): boolean =>
    b !== undefined &&
    contrast(a.paint.rgb, b.paint.rgb) > faintest &&
    seen > faintest &&
    !(outlined.has(a) && outlined.has(b));
  return {
    shades: new Map(parts.map((part) => [part, shadeOf(part)])),
    edges: edges.filter((edge) => isPlain(edge) || isInlay(edge)),
  };
}
