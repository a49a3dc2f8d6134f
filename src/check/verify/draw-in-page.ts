export interface Sample {
  font: string;
  text: string;
}

export interface Drawing {
  /** No web font has the text, so it is drawn as a missing-glyph box or by a system font. */
  isMissingFromWebFonts: boolean;
  isBlank: boolean;
  /** The text's letters join into one glyph. */
  isLigature: boolean;
  /** The font gives letters zero width, which only a ligature font does. */
  hidesLetters: boolean;
  /** The subset that `shrink` made lacks the text, so a slice or the whole font is loaded. */
  needsFallback: boolean;
  /** Set where the guard has given the element a font of its own: what that is, or that it did not arrive. */
  fromGuard?: 'slice' | 'fallback' | 'failed';
  /** The `unicode-range` of each face that may draw the text. Empty if one did not load. */
  ranges: string[];
}

/**
 * Draws each sample, loading the fonts that it needs. It runs in the page, so it cannot refer to
 * anything outside itself.
 */
export async function drawInPage(samples: Sample[]): Promise<Drawing[]> {
  const canvas = Object.assign(document.createElement('canvas'), { width: 160, height: 120 });
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  const picture = (font: string, text: string): number => {
    context.clearRect(0, 0, canvas.width, canvas.height);
    context.font = font;
    context.fillText(text, 56, 80);
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    let hash = 0;
    let ink = 0;
    for (let alpha = 3; alpha < data.length; alpha += 4) {
      hash = (Math.imul(hash, 31) + data[alpha]) | 0;
      ink = ink | data[alpha];
    }
    return ink === 0 ? 0 : hash || 1;
  };
  const covers = ({ unicodeRange }: FontFace, codePoint: number): boolean =>
    unicodeRange.split(',').some((range) => {
      const [first, last = first] = range
        .trim()
        .slice(2)
        .split('-')
        .map((end) => Number.parseInt(end, 16));
      return codePoint >= first && codePoint <= last;
    });
  const load = (font: string, text: string): Promise<FontFace[]> =>
    document.fonts.load(font, text).catch(() => []);

  // The guard's marks tell which names a subset lacks.
  interface Mark {
    family: string;
    lacks(name: string): boolean;
    hasSlices: boolean;
  }
  const markOf = ({ selectorText, style, parentRule }: CSSStyleRule): Mark | [] => {
    if (!selectorText.startsWith('.iw-')) return [];
    const [, first, second] = style.content.split(/["<]/);
    const hasSlices = style.content.includes('.iw-slice-');
    if (selectorText.startsWith('.iw-ligatures') && 'iconweld' in document)
      return { family: second, lacks: (name) => !first.includes(` ${name} `), hasSlices };
    // An earlier release switched the whole font on, and its mark has a pattern for the missing names.
    const isOn = parentRule instanceof CSSMediaRule && parentRule.media.mediaText === 'all';
    return isOn && selectorText.startsWith('.iw-guard') && second
      ? { family: first, lacks: (name) => new RegExp(second).test(` ${name} `), hasSlices }
      : [];
  };
  const marksIn = (group: CSSStyleSheet | CSSGroupingRule): Mark[] => {
    try {
      return [...group.cssRules].flatMap((rule) => {
        if (rule instanceof CSSImportRule) return rule.styleSheet ? marksIn(rule.styleSheet) : [];
        if (rule instanceof CSSStyleRule) return markOf(rule);
        return rule instanceof CSSGroupingRule ? marksIn(rule) : [];
      });
    } catch {
      // Another origin's rules cannot be read without CORS, by the guard either.
      return [];
    }
  };
  const marks = [...document.styleSheets, ...document.adoptedStyleSheets].flatMap(marksIn);
  const familiesOf = (font: string): string[] =>
    font
      .replace(/^.*?48px |"/g, '')
      .toLowerCase()
      .split(', ');
  /** The guard gives an element the families `7material icons, iwbox, iwzero, material icons`. */
  const fromGuard = (font: string, faces: FontFace[]): Drawing['fromGuard'] => {
    const [slice, placeholder, , family] = familiesOf(font);
    if (placeholder !== 'iwbox') return undefined;
    if (!faces.some((face) => familiesOf(face.family)[0] === slice)) return 'failed';
    return marks.some((mark) => mark.family === family && !mark.hasSlices) ? 'fallback' : 'slice';
  };

  const drawings: Drawing[] = [];
  for (const { font, text } of samples) {
    const [faces, facesWithSpace] = await Promise.all([load(font, text), load(font, ' ')]);
    const drawn = picture(font, text);
    const letters = [...text];
    const widths = letters.map((letter) => context.measureText(letter).width);
    const sumOfWidths = widths.reduce((sum, one) => sum + one, 0);
    const { width } = context.measureText(text);
    const hidesLetters = /^[\w-]+$/.test(text) && widths.includes(0);
    // With zero-width letters, a shorter name inside this one would also draw one icon, so compare
    // with the shortened texts. Dropping the first letter may give an alias, as `mail` is of
    // `email`.
    const isJoined = hidesLetters
      ? widths.every((one) => one === 0 || one > 0.9 * 48) &&
        drawn !== picture(font, text.slice(0, -1)) &&
        [1, 2].some((start) => drawn !== picture(font, text.slice(start)))
      : width < 0.7 * sumOfWidths;
    // Compare with a character that no font has, to see what a missing glyph looks like.
    const isMissingFromWebFonts =
      drawn !== 0 &&
      (drawn === picture(font, '\u{10fffd}') ||
        drawn === picture(font.replace(/48px .*/s, '48px no-such-font'), text));
    // A subset is recognised by the space characters in its `unicode-range`.
    const subsets = facesWithSpace.filter(({ unicodeRange }) =>
      /^U\+20\b.*U\+2000-200A/i.test(unicodeRange),
    );
    drawings.push({
      isMissingFromWebFonts,
      isBlank: drawn === 0,
      isLigature: letters.length > 1 && drawn !== 0 && isJoined && width < 1.5 * 48,
      hidesLetters,
      fromGuard: fromGuard(font, faces),
      ranges: faces.map(({ unicodeRange }) => unicodeRange),
      needsFallback:
        (letters.length > 1 &&
          marks.some(
            (mark) => familiesOf(font).includes(mark.family) && mark.lacks(text.toLowerCase()),
          )) ||
        (subsets.some(({ family }) => faces.some((face) => face.family === family)) &&
          !letters.every((letter) =>
            subsets.some((face) => covers(face, letter.codePointAt(0) ?? 0)),
          )),
    });
  }
  return drawings;
}

/** The families with a face that the browser could not fetch or read. */
export function brokenFamiliesInPage(): string[] {
  return [...document.fonts].flatMap(({ status, family }) =>
    status === 'error' ? family.replace(/^"|"$/g, '') : [],
  );
}

/** The CSS of the page's inline and constructed stylesheets. */
export function stylesInPage(): string[] {
  return [...document.styleSheets, ...document.adoptedStyleSheets].flatMap((sheet) =>
    sheet.href ? [] : Array.from(sheet.cssRules, ({ cssText }) => cssText).join('\n'),
  );
}
