import type { CanvasText } from './canvas-in-page.ts';

/** How one kind of element draws one text. */
export interface Picture {
  /** The element as a selector, such as `i.fa.fa-user::before`. */
  element: string;
  font: string;
  text: string;
  /** A hash of the drawing, and its width. */
  pixels: string;
  /** The opacity of the pixels, row by row. Each pair of character codes is a value and its count. */
  runs: string;
  /** The width of the text in ems. */
  ems: number;
  hasInk: boolean;
  isIcon: boolean;
  /**
   * The sizes, such as `16×18`, of the matching elements that are visible and hold nothing else.
   */
  boxes: string[];
  /** The element's own styles that decide its size. */
  sizing: string;
  /** A PNG as a `data:` URL. */
  image?: string;
}

interface PictureOptions {
  canvasTexts: CanvasText[];
  withImages: boolean;
  /** Hinting can move a whole edge of the same outline by a pixel, from one font file to another. */
  unhinted: boolean;
  /** The sizes in pixels of the em and of the picture. */
  scale: { em: number; width: number; height: number };
}

/**
 * Draws on a canvas each `::before`, `::after` and text that uses a web font, whether it is visible
 * or not. It runs in the page, so it cannot refer to anything outside itself.
 */
export async function picturesInPage({
  canvasTexts,
  withImages,
  unhinted,
  scale,
}: PictureOptions): Promise<Picture[]> {
  type Settings = Pick<CSSStyleDeclaration, 'fontVariationSettings' | 'fontFeatureSettings'>;
  interface Part extends Omit<Picture, 'pixels' | 'runs' | 'ems' | 'hasInk' | 'boxes'> {
    /** The text is the element's classes, for a named slice to draw. */
    isNamed: boolean;
    size: number;
    shorthand: string;
    settings: Settings;
    boxes: Set<string>;
    turns: Turn[];
  }
  /** What may turn an icon round. */
  type Turn = 'rtl' | 'override' | 'flip-x' | 'flip-y';
  const { em: EM, width: WIDTH, height: HEIGHT } = scale;
  const MAX_TEXT = 60;
  const unquoted = (name: string): string =>
    name
      .trim()
      .replaceAll(/^["']|["']$/g, '')
      .toLowerCase();
  const families = new Set([...document.fonts].map(({ family }) => unquoted(family)));

  const elementsIn = (root: Document | ShadowRoot): Element[] =>
    [...root.querySelectorAll('*')].flatMap((element) =>
      element.shadowRoot ? [element, ...elementsIn(element.shadowRoot)] : [element],
    );

  const contentOf = (element: Element, { content }: CSSStyleDeclaration): string => {
    let text = '';
    for (const [token, string, name] of content.matchAll(
      /url\(.*?\)|"((?:[^"\\]|\\.)*)"|attr\((.*?)\)|\//g,
    )) {
      // What follows a slash is for screen readers.
      if (token === '/') break;
      text += name ? (element.getAttribute(name) ?? '') : (string ?? '');
    }
    return text.replaceAll(
      /\\([\da-f]{1,6}) ?|\\(.)/g,
      (_, code: string, sign?: string) => sign ?? String.fromCodePoint(Number.parseInt(code, 16)),
    );
  };

  const ownText = (element: Element): string =>
    Array.from(element.childNodes, (node) => (node instanceof Text ? node.data : '')).join('') ||
    (element instanceof HTMLInputElement ? element.value || element.placeholder : '');

  const shortened = (text: string): string =>
    text.length > MAX_TEXT && /\p{Co}/u.test(text)
      ? text.replaceAll(/\P{Co}/gu, '')
      : text.slice(0, MAX_TEXT);

  const turnsOf = (element: Element, pseudo: string): Turn[] => {
    const styles = [...new Set([pseudo, ''])].map((one) => getComputedStyle(element, one));
    const turns: Turn[] = [];
    if (styles[0].direction === 'rtl') {
      turns.push('rtl');
      if (styles.some(({ unicodeBidi }) => unicodeBidi.includes('override')))
        turns.push('override');
    }
    // A spinner is at another angle on each visit, and an inline box ignores its transform.
    const transformed = styles.filter(
      ({ animationName, display }) => animationName === 'none' && display !== 'inline',
    );
    const matrix = new DOMMatrix();
    for (const { transform } of transformed)
      if (transform.startsWith('matrix')) matrix.multiplySelf(new DOMMatrix(transform));
    if (matrix.a < -0.9999) turns.push('flip-x');
    if (matrix.d < -0.9999) turns.push('flip-y');
    return turns;
  };

  const SIZING = 'display width height min-width padding border-width font-size line-height flex';
  // Unlike `getComputedStyle`, this gives a width of `auto` as it is.
  const sizingOf = (element: Element): string => {
    const styles = element.computedStyleMap();
    return SIZING.split(' ')
      .map((property) => styles.get(property))
      .join();
  };

  const parts = new Map<string, Part>();
  const add = (
    element: string,
    whole: string,
    style: CSSStyleDeclaration,
    findTurns: () => Turn[] = () => [],
  ): Part | undefined => {
    if (!whole) return undefined;
    const isPrivate = /\p{Co}/u.test(whole);
    const { fontStyle, fontWeight, fontSize, fontFamily } = style;
    if (!isPrivate && !fontFamily.split(',').some((name) => families.has(unquoted(name))))
      return undefined;
    const sliceFamilies = /^.*\biw(blank|zero), /.exec(fontFamily)?.[0] ?? '';
    // The guard's slice of a ligature font has `iwbox` behind it, and draws the element's own text.
    const isNamed = sliceFamilies !== '' && !sliceFamilies.includes('iwbox') && !isPrivate;
    const text = isNamed ? whole : shortened(whole);
    const size = Number.parseFloat(fontSize) || EM;
    const shorthand = `${fontStyle} ${fontWeight} ${size}px ${fontFamily}`;
    const { fontVariationSettings, fontFeatureSettings } = style;
    const settings = { fontVariationSettings, fontFeatureSettings };
    const turns = findTurns();
    // Name the font as the original does, so that the two can be paired.
    const font = [
      shorthand.replace(sliceFamilies, ''),
      ...Object.values(settings).filter((one) => one !== 'normal'),
      ...turns,
    ].join('; ');
    const key = `${element} ${font} ${text}`;
    const isIcon = isPrivate || /::(before|after)$/.test(element);
    if (!parts.has(key))
      parts.set(key, {
        element,
        font,
        text,
        size,
        shorthand,
        settings,
        isIcon,
        isNamed,
        turns,
        boxes: new Set(),
        sizing: '',
      });
    return parts.get(key);
  };

  for (const element of elementsIn(document)) {
    if (element.closest('head, script, style, noscript')) continue;
    const selector = [element.localName, ...element.classList].join('.');
    for (const pseudo of ['::before', '::after', '']) {
      const style = getComputedStyle(element, pseudo);
      const text = (pseudo ? contentOf(element, style) : ownText(element)).trim();
      const part = add(selector + pseudo, text, style, () => turnsOf(element, pseudo));
      const isAlone = element.children.length === 0 && !(pseudo && ownText(element).trim());
      // Use the offset size, since the bounding rectangle changes as a spinner turns.
      if (
        part &&
        isAlone &&
        element instanceof HTMLElement &&
        element.getClientRects().length > 0
      ) {
        part.boxes.add(`${element.offsetWidth}×${element.offsetHeight}`);
        part.sizing ||= sizingOf(element);
      }
    }
  }
  for (const { font, text } of canvasTexts)
    add('canvas', text, Object.assign(document.createElement('i').style, { font }));

  // Load the fonts of hidden elements too, such as a closed menu's. A failure shows in the picture.
  await Promise.allSettled(
    [...parts.values()].map(({ shorthand, text }) => document.fonts.load(shorthand, text)),
  );

  const contextOf = (width: number): CanvasRenderingContext2D =>
    Object.assign(document.createElement('canvas'), { width, height: HEIGHT }).getContext('2d', {
      willReadFrequently: true,
    }) as CanvasRenderingContext2D;
  // A canvas takes the settings that its `font` cannot express from its element's style.
  const contexts = new Map<string, CanvasRenderingContext2D>();
  const contextWith = (settings: Settings): CanvasRenderingContext2D => {
    const key = JSON.stringify(settings);
    const context = contexts.get(key) ?? contextOf(WIDTH);
    if (!contexts.has(key))
      Object.assign(document.documentElement.appendChild(context.canvas).style, settings);
    contexts.set(key, context);
    return context;
  };
  const square = contextOf(HEIGHT);

  const runsOf = ({ data }: ImageData): number[] => {
    const runs: number[] = [];
    for (let alpha = 3; alpha < data.length; alpha += 4) {
      if (data[alpha] === runs[runs.length - 2]) runs[runs.length - 1]++;
      else runs.push(data[alpha], 1);
    }
    return runs;
  };

  const pictures = [...parts.values()].map((part): Picture => {
    const { element, font, text, size, turns } = part;
    const context = contextWith(part.settings);
    context.reset();
    // Draw at the real font size and then scale, since the size can change an optical-size axis.
    context.font = part.shorthand;
    context.scale(EM / size, EM / size);
    if (unhinted) context.textRendering = 'geometricPrecision';
    context.direction = turns.includes('rtl') ? 'rtl' : 'ltr';
    context.textAlign = 'left';
    const ordered = turns.includes('override') ? `\u202e${text}` : text;
    const { width } = context.measureText(ordered);
    if (turns.includes('flip-x')) context.transform(-1, 0, 0, 1, size + width, 0);
    if (turns.includes('flip-y')) context.transform(1, 0, 0, -1, 0, 2 * size);
    context.fillText(ordered, size / 2, size * 1.4);
    const drawn = context.getImageData(0, 0, WIDTH, HEIGHT);
    const runs = runsOf(drawn);
    const hash = runs.reduce((sum, one) => (Math.imul(sum, 31) + one) | 0, 0);
    const isLigature =
      /^\w{3,}$/.test(text) &&
      width < context.measureText(text[0]).width * 1.2 &&
      Math.abs(width - size) < 1;
    const hasInk = runs.length > 2;
    const isIcon = part.isNamed ? hasInk : part.isIcon || isLigature;
    const hasImage = withImages && (isIcon || !text.includes(' '));
    if (hasImage) square.putImageData(drawn, 0, 0);
    return {
      element,
      font,
      text,
      pixels: `${hash} ${width.toFixed(2)}`,
      runs: runs.map((code) => String.fromCharCode(code)).join(''),
      ems: width / size,
      sizing: part.sizing,
      hasInk,
      isIcon,
      boxes: isIcon ? [...part.boxes] : [],
      image: hasImage ? (width > 1.5 * size ? context : square).canvas.toDataURL() : undefined,
    };
  });
  for (const { canvas } of contexts.values()) canvas.remove();
  return pictures;
}
