/**
 * Runs in the page. Draws each `::before`, `::after` and text whose font is a web font on a canvas,
 * shown or not, and gives a hash of each picture.
 */
export async function drawIcons() {
  const [WIDTH, HEIGHT, EM, MAX_TEXT] = [192, 96, 48, 60];
  const unquoted = (name) =>
    name
      .trim()
      .replaceAll(/^["']|["']$/g, '')
      .toLowerCase();
  const families = new Set([...document.fonts].map(({ family }) => unquoted(family)));

  const elementsIn = (root) =>
    [...root.querySelectorAll('*')].flatMap((element) =>
      element.shadowRoot ? [element, ...elementsIn(element.shadowRoot)] : [element],
    );

  // What follows a slash is the text for screen readers.
  const contentOf = (element, { content }) => {
    let text = '';
    for (const [token, string, name] of content.matchAll(
      /url\(.*?\)|"((?:[^"\\]|\\.)*)"|attr\((.*?)\)|\//g,
    )) {
      if (token === '/') break;
      text += name ? (element.getAttribute(name) ?? '') : (string ?? '');
    }
    return text.replaceAll(
      /\\([\da-f]{1,6}) ?|\\(.)/g,
      (_, hex, char) => char ?? String.fromCodePoint(parseInt(hex, 16)),
    );
  };

  const ownText = (element) =>
    [...element.childNodes]
      .map((node) => (node.nodeType === Node.TEXT_NODE ? node.data : ''))
      .join('') || (element.matches('input') ? element.value || element.placeholder : '');

  const parts = new Map();
  for (const element of elementsIn(document)) {
    if (element.closest('head, script, style, noscript')) continue;
    for (const pseudo of ['::before', '::after', '']) {
      const style = getComputedStyle(element, pseudo);
      const whole = (pseudo ? contentOf(element, style) : ownText(element)).trim();
      const isPrivate = /\p{Co}/u.test(whole);
      const hasWebFont = style.fontFamily.split(',').some((name) => families.has(unquoted(name)));
      if (!whole || !(hasWebFont || isPrivate)) continue;
      const text =
        isPrivate && whole.length > MAX_TEXT
          ? whole.replaceAll(/\P{Co}/gu, '')
          : whole.slice(0, MAX_TEXT);
      const {
        fontStyle,
        fontWeight,
        fontSize,
        fontFamily,
        fontVariationSettings,
        fontFeatureSettings,
      } = style;
      const size = parseFloat(fontSize) || EM;
      const shorthand = `${fontStyle} ${fontWeight} ${size}px ${fontFamily}`;
      const settings = { fontVariationSettings, fontFeatureSettings };
      const font = [
        shorthand,
        ...Object.values(settings).filter((value) => value !== 'normal'),
      ].join('; ');
      const place = [element.localName, ...element.classList].join('.') + pseudo;
      parts.set(`${place} ${font} ${text}`, {
        place,
        font,
        text,
        size,
        shorthand,
        settings,
        isIcon: isPrivate || pseudo !== '',
      });
    }
  }

  // A closed menu's font is not loaded yet. One that fails to load shows in the picture.
  await Promise.allSettled(
    [...parts.values()].map(({ shorthand, text }) => document.fonts.load(shorthand, text)),
  );

  // A canvas takes the settings that its `font` cannot express from its own element.
  const contexts = new Map();
  const contextWith = (settings) => {
    const key = JSON.stringify(settings);
    if (!contexts.has(key)) {
      const canvas = Object.assign(document.createElement('canvas'), {
        width: WIDTH,
        height: HEIGHT,
      });
      Object.assign(document.documentElement.appendChild(canvas).style, settings);
      contexts.set(key, canvas.getContext('2d', { willReadFrequently: true }));
    }
    return contexts.get(key);
  };

  return [...parts.values()].map(({ place, font, text, size, shorthand, settings, isIcon }) => {
    const context = contextWith(settings);
    context.reset();
    // At its own size and then scaled, since the size can move an optical axis.
    context.font = shorthand;
    context.scale(EM / size, EM / size);
    context.fillText(text, size / 2, size * 1.4);
    const { width } = context.measureText(text);
    const { data } = context.getImageData(0, 0, WIDTH, HEIGHT);
    let hash = 0;
    for (let alpha = 3; alpha < data.length; alpha += 4)
      hash = (Math.imul(hash, 31) + data[alpha]) | 0;
    const isLigature =
      /^\w{3,}$/.test(text) &&
      width < context.measureText(text[0]).width * 1.2 &&
      Math.abs(width - size) < 1;
    return {
      place,
      font,
      text,
      pixels: `${hash} ${width.toFixed(2)}`,
      isIcon: isIcon || isLigature,
    };
  });
}
