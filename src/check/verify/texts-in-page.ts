/** A text that an element shows, with the font that it asks for. */
export interface ElementText {
  /** The element's index, which is the same for all of its texts. */
  element: number;
  tag: string;
  classes: string[];
  pseudo: string;
  /** Empty for an element that has a class but no image and no generated text. */
  text: string;
  /** The element has text or children of its own. */
  hasContent: boolean;
  /** The element shows an image, an SVG or a gradient. */
  hasPicture?: boolean;
  /** The element's own first family, which a pseudo-element may not share. */
  ownFamily?: string;
  /** The element as a selector. One with no class is identified by its parent. */
  selector: string;
  /** The font families, in lower case. */
  families: string[];
  /** The value of CSS's `font`, at a fixed size. */
  font: string;
  asksForLigatures: boolean;
  /** The text was drawn on a canvas before its font had loaded. */
  isStale?: boolean;
}

/**
 * Lists the texts of all elements, including hidden ones, since a menu may open. It runs in the
 * page, so it cannot refer to anything outside itself.
 */
export function textsInPage(): ElementText[] {
  const elementsIn = (root: Document | ShadowRoot): Element[] =>
    [...root.querySelectorAll('*')].flatMap((one) =>
      one.shadowRoot ? [one, ...elementsIn(one.shadowRoot)] : [one],
    );

  const generated = (element: Element, { content, quotes }: CSSStyleDeclaration): string => {
    let text = '';
    for (const [token, string, name] of content.matchAll(
      /url\(.*?\)|"((?:[^"\\]|\\.)*)"|attr\((.*?)\)|counters?\(|-quote|\//g,
    )) {
      // What follows a slash is for screen readers.
      if (token === '/') break;
      if (token.startsWith('counter')) text += '0123456789';
      else if (token === '-quote')
        text += quotes === 'auto' ? '“”‘’„‚«»' : quotes.replace(/[" ]/g, '');
      else text += name ? (element.getAttribute(name) ?? '') : (string ?? '');
    }
    return text.replace(
      /\\([\da-f]{1,6}) ?|\\(.)/g,
      (_, code: string, sign?: string) => sign ?? String.fromCodePoint(Number.parseInt(code, 16)),
    );
  };

  const own = (element: Element, { display, listStyleType }: CSSStyleDeclaration): string => {
    const nodes =
      element instanceof HTMLSlotElement
        ? element.assignedNodes()
        : element.shadowRoot
          ? element.shadowRoot.childNodes
          : element.childNodes;
    const text = Array.from(nodes, (node) => (node instanceof Text ? node.data : '')).join('');
    if (element instanceof HTMLInputElement)
      return element.type === 'hidden' ? '' : element.value + element.placeholder;
    if (element instanceof HTMLTextAreaElement) return element.value + element.placeholder;
    const markers: [RegExp, string][] = [
      [/decimal/, '0123456789.'],
      [/lower-(alpha|latin|roman)/, 'abcdefghijklmnopqrstuvwxyz.'],
      [/upper-(alpha|latin|roman)/, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ.'],
      [/^"/, listStyleType.slice(1, -1)],
    ];
    return (
      text +
      (display === 'list-item'
        ? (markers.find(([kind]) => kind.test(listStyleType))?.[1] ?? '')
        : '')
    );
  };

  const selectorOf = ({ localName, classList, parentElement }: Element): string =>
    classList.length === 0 && parentElement?.classList.length
      ? `${selectorOf(parentElement)} > ${localName}`
      : [localName, ...classList].join('.');

  return elementsIn(document).flatMap((element, index) => {
    if (element.closest('head, script, style, noscript')) return [];
    let hasPicture = element.querySelector(':scope > :is(svg, img)') !== null;
    const parts = ['::before', '::after', ''].map((pseudo): ElementText => {
      const style = getComputedStyle(element, pseudo);
      const { textTransform, fontVariantCaps, fontStyle, fontWeight, fontFamily } = style;
      hasPicture ||=
        /url|gradient/.test(style.backgroundImage + style.maskImage + style.content) ||
        style.content === '""';
      let text = (pseudo ? generated(element, style) : own(element, style))
        .replace(/[ \t\r\n]+/g, ' ')
        .replace(/^ | $/g, '');
      if (textTransform === 'uppercase') text = text.toUpperCase();
      else if (textTransform === 'lowercase') text = text.toLowerCase();
      else if (textTransform === 'capitalize')
        text = text.replace(/(?<![\p{L}\p{N}'_])\p{L}/gu, (letter) => letter.toUpperCase());
      if (fontVariantCaps !== 'normal' && text) text += ` ${text.toUpperCase()}`;
      return {
        element: index,
        tag: element.localName,
        classes: [...element.classList],
        pseudo,
        text,
        hasContent: element.children.length > 0 || /[^ \t\r\n]/.test(element.textContent ?? ''),
        selector: selectorOf(element),
        families: fontFamily.split(',').map((name) =>
          name
            .trim()
            .replace(/^["']|["']$/g, '')
            .toLowerCase(),
        ),
        font: `${fontStyle} ${fontWeight} 48px ${fontFamily}`,
        asksForLigatures: /liga"(?! 0)/.test(style.fontFeatureSettings),
      };
    });
    for (const part of parts) Object.assign(part, { hasPicture, ownFamily: parts[2].families[0] });
    const shown = parts.filter(({ text }) => text !== '');
    const isBare =
      !hasPicture &&
      element.classList.length > 0 &&
      shown.every(({ pseudo }) => pseudo === '') &&
      !element.shadowRoot &&
      element instanceof HTMLElement;
    return isBare ? [...shown, parts[0]] : shown;
  });
}
