import * as v from 'valibot';
import { fontOptions } from '../core/config/font-options.ts';
import type { Parsed } from '../core/config/options.ts';
import { isRecord, parseOptions, show, unknownKeyWarnings } from '../base/options/validate.ts';
import { allocate, type Claim } from '../core/plan/allocate.ts';
import { fontSources } from '../core/emit/stylesheets/font-faces.ts';
import { plainCss, type PlainVariant } from '../core/emit/stylesheets/plain-css.ts';
import { ConfigError, IconweldError } from '../base/errors/errors.ts';
import type { DrawnGlyph } from '../font/drawn-glyph.ts';
import { commonGrid, OversizedGlyphError, type Glyph } from '../font/glyph.ts';
import { MAX_LIGATURE_LETTERS } from '../font/gsub.ts';
import { TooManyGlyphsError, writeTrueType } from '../font/truetype.ts';
import {
  hasColours,
  layoutOf,
  layoutOptions,
  warnOfUnknownIcons,
} from '../providers/svg-layout.ts';
import { ownSpelling, safeName } from '../base/text/safe-name.ts';
import { didYouMean } from '../base/errors/did-you-mean.ts';
import { packSvg } from '../svg/draw-svg.ts';
import { compareText } from '../base/text/strings.ts';
import { safeUrl } from '../base/text/url-escapes.ts';
import { encodeFonts } from './encode-fonts.ts';
import type {
  DefaultFormat,
  FontFormat,
  FontFromSvgsOptions,
  FontFromSvgsResult,
  Fonts,
  Lock,
} from './types.ts';

const OPTIONS = {
  ...fontOptions,
  ...layoutOptions,
  // A list of pairs, since valibot drops the keys `prototype` and `constructor`, and an icon may
  // have such a name.
  lock: v.optional(v.array(v.tuple([v.string(), fontOptions.codepoints.wrapped.value])), []),
} satisfies Record<keyof FontFromSvgsOptions, unknown>;

type Options = Parsed<typeof OPTIONS>;
type Warn = (message: string) => void;

interface Icon {
  given: string;
  /** The name as it appears in the icon's class and ligature. */
  name: string;
  svg: string;
}

type Placed = Icon & PlainVariant;

/** Makes one icon font of SVG texts, by name. */
export async function fontFromSvgs<Name extends FontFormat = DefaultFormat>(
  svgs: Record<string, string>,
  given: FontFromSvgsOptions<Name> = {},
): Promise<FontFromSvgsResult<Name>> {
  const options = parseOptions(OPTIONS, given, 'fontFromSvgs');
  const warnings = unknownKeyWarnings(given, Object.keys(OPTIONS), 'fontFromSvgs');
  const warn: Warn = (message) => warnings.push(message);
  const family = options.fontName ?? 'Subset Iconfont';

  const named = nameIcons(svgs, options, warn);
  const { icons, lock } = assignCodePoints(await drawIcons(named, options, warn), options);
  const glyphNames = new Map(icons.map(({ codePoint, name }) => [codePoint, name]));
  const fonts = await encodeFonts<Name>(
    sfntOf(icons, family, options),
    options.formats,
    glyphNames,
  );
  return {
    fonts,
    codePoints: Object.fromEntries(icons.map((icon) => [icon.given, icon.codePoint])),
    lock,
    css: cssOf(icons, fonts, family, options),
    warnings,
  };
}

/** Sorts the icons by name, so that the font does not depend on the order of the keys. */
function nameIcons(svgs: unknown, options: Options, warn: Warn): Icon[] {
  if (!isRecord(svgs) || Object.keys(svgs).length === 0)
    throw new ConfigError(
      `fontFromSvgs takes an object of one or more SVG texts by name, such as { home: '<svg …>' }, not ${show(svgs)}.`,
    );
  const icons = new Map<string, Icon>();
  for (const [given, svg] of Object.entries(svgs)) {
    if (typeof svg !== 'string')
      throw new ConfigError(
        `The icon "${given}" must be the text of an SVG file, such as \`await file.text()\`, not ${show(svg)}.`,
      );
    const name = safeName(given);
    const first = icons.get(name);
    if (first)
      throw new ConfigError(
        `"${first.given}" and "${given}" are both named "${name}". Rename one.`,
      );
    if (name !== given && ownSpelling(given) !== given)
      warn(`"${given}" cannot be part of a class, so the stylesheet calls it "${name}".`);
    if (options.ligatures && name.length > MAX_LIGATURE_LETTERS)
      warn(
        `"${given}" is too long for a ligature. Give it a name of at most ${MAX_LIGATURE_LETTERS} characters.`,
      );
    icons.set(name, { given, name, svg });
  }
  const isIcon = (name: string): boolean => Object.hasOwn(svgs, name);
  warnOfUnknownIcons(options.perIcon, isIcon, warn);
  for (const name of Object.keys(options.codepoints)) {
    if (!isIcon(name))
      warn(
        `"codepoints" names "${name}", which is not an icon.${didYouMean(name, Object.keys(svgs))}`,
      );
  }
  return [...icons.values()].toSorted((a, b) => compareText(a.name, b.name));
}

/** Faults are collected first, so that one call shows them all. */
async function drawIcons(
  icons: Icon[],
  options: Options,
  warn: Warn,
): Promise<(Icon & DrawnGlyph)[]> {
  const drawn: (Icon & DrawnGlyph)[] = [];
  const faults = new Set<string>();
  for (const icon of icons) {
    const { svg, given: label } = icon;
    const layout = layoutOf(options, label);
    const colors = hasColours(options, label);
    try {
      const glyph = await packSvg({ svg, label, layout, colors });
      drawn.push({ ...icon, ...glyph });
      glyph.warnings?.forEach(warn);
    } catch (error) {
      if (!(error instanceof IconweldError)) throw error;
      faults.add(
        error instanceof OversizedGlyphError ? `${label}: ${error.message}.` : error.message,
      );
    }
  }
  if (faults.size > 0) throw new IconweldError([...faults].join('\n'));
  return drawn;
}

function assignCodePoints(
  icons: (Icon & DrawnGlyph)[],
  { codepoints, lock }: Options,
): { icons: Placed[]; lock: Lock } {
  const pins = new Map(Object.entries(codepoints));
  const toneKey = (name: string): string => `${name}+tone`;
  const { codePoints, assignments } = allocate(
    icons.flatMap(({ given, name, tone }): Claim[] => [
      { key: name, drawing: name, pinned: pins.get(given) },
      ...(tone ? [{ key: toneKey(name), drawing: toneKey(name) }] : []),
    ]),
    new Map(lock.map(([key, codePoint]) => [codePoint, key])),
  );
  const placed = icons.map(({ tone, ...icon }) => ({
    ...icon,
    codePoint: codePoints.get(icon.name) as number,
    tone: tone && { ...tone, codePoint: codePoints.get(toneKey(icon.name)) as number },
  }));
  const nextLock = [...assignments].flatMap(([codePoint, key]): Lock =>
    key ? [[key, codePoint]] : [],
  );
  return { icons: placed, lock: nextLock };
}

function sfntOf(icons: Placed[], family: string, options: Options): Buffer {
  const glyphs = new Map<number, Glyph>(
    icons
      .flatMap((icon) => [icon, ...(icon.tone ? [icon.tone] : [])])
      .map(({ codePoint, glyph }) => [codePoint, glyph]),
  );
  const ligatures = new Map(
    options.ligatures ? icons.map(({ name, codePoint }) => [name, codePoint]) : [],
  );
  try {
    return writeTrueType({
      family,
      unitsPerEm: commonGrid(glyphs.values(), true),
      glyphs,
      ligatures,
    });
  } catch (cause) {
    if (!(cause instanceof TooManyGlyphsError)) throw cause;
    throw new ConfigError(`The font would have ${cause.message}. Split the icons into two calls.`, {
      cause,
    });
  }
}

function cssOf(
  icons: Placed[],
  fonts: Partial<Fonts<FontFormat>>,
  family: string,
  { prefix = 'si', fontFileName = 'subset-iconfont', fontsUrl, ligatures }: Options,
): string {
  const files = Object.entries(fonts).map(([format, data]) => ({
    format: format as FontFormat,
    name: `${fontFileName}.${format}`,
    query: '',
    data: Buffer.from(data.buffer),
  }));
  const path = safeUrl(fontsUrl ?? '').replace(/\/+$/, '');
  const classes = icons.flatMap((icon) =>
    [icon.name, ownSpelling(icon.given) ?? []].flat().map((name) => ({ name, variants: [icon] })),
  );
  const src = fontSources({ files }, path, fontsUrl === undefined);
  return plainCss({ family, src, icons: classes, ligatures }, `.${prefix}`, `${prefix}-`);
}
