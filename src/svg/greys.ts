import type { Warn } from './prepare.ts';
import { byId, descendants, referencedId, type Element } from './xml.ts';

type Rgb = [number, number, number];

interface Paint {
  element: Element;
  property: 'fill' | 'stroke';
  rgb: Rgb;
  opacity: number;
}

/** A colour at least this light counts as white. */
const WHITE = 0.94;
/** A colour with less than this share of the darkest one's darkness is the second tone. */
const PALE = 0.5;
/** Colours whose channels all differ by less are one, as #000 and a print black are. */
const SAME_COLOUR = 0.2;

function rgbOf(colour: string): Rgb {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255) as Rgb;
}

function lightness([red, green, blue]: Rgb): number {
  return 0.2125 * red + 0.7154 * green + 0.0721 * blue;
}

/** The grey level, from 0 to 1, of a paint that `toGreys` wrote. */
export function greyOf(colour: string): number {
  return rgbOf(colour)[0];
}

function setGrey({ element, property, opacity }: Paint, grey: number): void {
  element.attributes[property] = `#${Math.round(255 * grey)
    .toString(16)
    .padStart(2, '0')
    .repeat(3)}`;
  element.attributes[`${property}-opacity`] = String(opacity);
}

/** Repaints a normalised file in black for ink, white for holes and grey for a second tone. */
export function toGreys(root: Element, alphaMasks: ReadonlySet<string>, warn: Warn): void {
  const targets = byId(root);
  const paintsIn = (parent: Element): Paint[] =>
    [...descendants(parent)]
      .filter(
        ({ name, attributes }) =>
          name === 'path' && (attributes.visibility ?? 'visible') === 'visible',
      )
      .flatMap((element) =>
        (['fill', 'stroke'] as const).flatMap(
          (property) => paintOf(element, property, targets, warn) ?? [],
        ),
      );

  for (const mask of [...targets.values()].filter(({ name }) => name === 'mask')) {
    const byAlpha = alphaMasks.has(mask.attributes.id ?? '');
    for (const paint of paintsIn(mask)) setGrey(paint, byAlpha ? 1 : lightness(paint.rgb));
  }

  const paints = root.children.filter(({ name }) => name !== 'defs').flatMap(paintsIn);
  const inks = paints.filter(({ rgb }) => lightness(rgb) < WHITE);
  const darkest = inks.reduce((most, { rgb }) => Math.max(most, 1 - lightness(rgb)), 0);
  for (const paint of paints) {
    const share = (1 - lightness(paint.rgb)) / darkest;
    if (inks.length === 0) setGrey(paint, 0);
    else if (lightness(paint.rgb) >= WHITE) setGrey(paint, 1);
    else setGrey(paint, share < PALE ? 1 - share : 0);
  }
  if (
    inks.some(({ rgb }) =>
      rgb.some((channel, i) => Math.abs(channel - inks[0].rgb[i]) > SAME_COLOUR),
    )
  ) {
    warn('it has several colours. Dark ones became ink and light ones the second tone');
  }
}

function paintOf(
  element: Element,
  property: Paint['property'],
  targets: Map<string, Element>,
  warn: Warn,
): Paint | undefined {
  const { attributes } = element;
  const value = attributes[property] ?? 'none';
  const opacity = Number(attributes[`${property}-opacity`] ?? 1);
  if (value.startsWith('#') && opacity > 0)
    return { element, property, rgb: rgbOf(value), opacity };
  attributes[property] = 'none';
  const server = targets.get(referencedId(value) ?? '');
  if (!server || opacity === 0) return undefined;
  if (server.name === 'pattern') {
    warn('its pattern was left out. Draw it with paths');
    return undefined;
  }
  warn('its gradient became one flat tone');
  const stops = server.children.map(({ attributes: stop }) => [
    ...rgbOf(stop['stop-color'] ?? '#000000'),
    Number(stop['stop-opacity'] ?? 1),
  ]);
  const [red, green, blue, alpha] = [0, 1, 2, 3].map(
    (i) => stops.reduce((sum, stop) => sum + stop[i], 0) / stops.length,
  );
  return { element, property, rgb: [red, green, blue], opacity: opacity * alpha };
}
