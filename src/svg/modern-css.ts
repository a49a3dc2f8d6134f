import { numbers, type Element } from './xml.ts';

// Rewrites what browsers know and resvg does not into its older equal.

export function customProperties(css: string): Map<string, string> {
  return new Map(
    [...css.matchAll(/(?<![\w-])(--[\w-]+)\s*:\s*([^;}]+)/g)].map(([, name, value]) => [
      name,
      value.trim(),
    ]),
  );
}

export function olderCss(css: string, properties: Map<string, string>): string {
  let text = css.replace(/\/\*[^]*?(\*\/|$)/g, '');
  // Innermost first. A few rounds serve any real file, and end a circular one.
  for (let round = 0; round < 4 && text.includes('var(') && text.length < 1e6; round++) {
    text = text.replace(
      /var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|(?<!var)\([^()]*\))*))?\)/g,
      (_, name: string, fallback?: string) =>
        properties.get(name)?.slice(0, 200) ?? fallback?.trim() ?? 'inherit',
    );
  }
  return text
    .replace(/currentcolor/gi, 'currentColor')
    .replace(
      /\b(rgb|hsl|color|oklch|oklab|lch|lab)a?\(([^(),]*)\)/gi,
      (_, space: string, values: string) => olderColour(space.toLowerCase(), values),
    );
}

function olderColour(space: string, values: string): string {
  const [channels, alpha = '1'] = values.split('/');
  const fraction = (text: string, full = 1): number =>
    Number.parseFloat(text) / (text.includes('%') ? 100 : full);
  const parts = channels.trim().split(/\s+/);
  if (space === 'rgb' || space === 'hsl')
    return `${space}a(${parts.join(',').replace('deg', '')},${fraction(alpha)})`;
  // Only lightness matters for the rest.
  const lightness = fraction(parts[0], space.startsWith('ok') ? 1 : 100);
  const rgb =
    space === 'color'
      ? parts.slice(1).map((part) => fraction(part))
      : [lightness, lightness, lightness];
  return `rgba(${rgb.map((channel) => Math.round(255 * channel)).join(',')},${fraction(alpha)})`;
}

/** A property from the `style` attribute, else from the attribute of that name. */
export function ownProperty({ attributes }: Element, name: string): string | undefined {
  const declared = new RegExp(`(?:^|;)\\s*${name}\\s*:([^;]*)`)
    .exec(attributes.style ?? '')?.[1]
    .trim();
  return declared || attributes[name];
}

const DEGREES: Record<string, number> = { deg: 1, turn: 360, rad: 180 / Math.PI, grad: 0.9 };
const EDGES: Record<string, string | undefined> = {
  left: '0%',
  top: '0%',
  center: '50%',
  right: '100%',
  bottom: '100%',
};

/** Folds a CSS `transform`, with its units and origin, into the attribute. */
export function foldTransform(element: Element, viewBox: number[]): void {
  const transform = ownProperty(element, 'transform');
  if (transform === undefined) return;
  const plain = transform
    .replace(/^none$/, '')
    .replace(/(?<![\d.])(-?[\d.]+)(deg|turn|grad|rad)/g, (_, angle: string, unit: string) =>
      String(Number(angle) * DEGREES[unit]),
    )
    .replaceAll('px', '')
    .replace(
      /(translate|scale)([XY])\(([^()]*)\)/g,
      (_, kind: string, axis: string, value: string) => {
        const neutral = kind === 'scale' ? 1 : 0;
        return axis === 'X' ? `${kind}(${value} ${neutral})` : `${kind}(${neutral} ${value})`;
      },
    );
  const fallback =
    element.name === 'svg' && element.attributes.viewBox === viewBox.join(' ') ? 'center' : '0 0';
  const words = (ownProperty(element, 'transform-origin') ?? fallback).trim().split(/\s+/);
  const [first, second = 'center'] = words;
  const ordered =
    /top|bottom/.test(first) || /left|right/.test(second) ? [second, first] : [first, second];
  const [x, y] = ordered.map((word, axis) => {
    const length = EDGES[word] ?? word;
    const [value = 0] = numbers(length);
    const corner = fallback === 'center' ? viewBox[axis] : 0;
    return corner + (length.endsWith('%') ? (value / 100) * viewBox[2 + axis] : value);
  });
  element.attributes.transform =
    x || y ? `translate(${x} ${y}) ${plain} translate(${-x} ${-y})` : plain;
  element.attributes.style = element.attributes.style?.replace(/(^|;)\s*transform\s*:[^;]*/g, '$1');
}

const DRAWING_PROPERTY =
  /^(fill|stroke|clip|mask|marker|stop|opacity|color|display|visibility|paint-order|overflow|transform|font-size)[a-z-]*\s*:\s*\S/;

/** Only declarations that shape a glyph: resvg drops all that follow one it cannot parse. */
export function tidyDeclarations(declarations: string): string {
  return declarations
    .split(';')
    .map((declaration) => declaration.trim())
    .filter((declaration) => DRAWING_PROPERTY.test(declaration))
    .join(';');
}
