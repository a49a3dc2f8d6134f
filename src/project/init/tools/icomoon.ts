import * as v from 'valibot';
import { parseOptions } from '../../../base/options/validate.ts';
import { ConfigError } from '../../../base/errors/errors.ts';
import { ensure } from '../../../base/timing/compute-once.ts';
import { safeName } from '../../../base/text/safe-name.ts';
import { readStylesheet } from '../../../site/css/stylesheet.ts';
import { codePointsOf, isOneCharacter } from '../../../base/text/code-points.ts';
import { decodeText } from '../../../base/text/encodings.ts';
import type { DrawnIcon, IconSet, Paths } from './icon-set.ts';
import { baselineNotes, listNote } from './imported.ts';

const paints = v.optional(
  v.array(
    v.nullable(
      v.object({
        fill: v.optional(v.string()),
        opacity: v.optional(v.union([v.number(), v.string()])),
      }),
    ),
  ),
);

const entry = v.object({
  icon: v.object({
    paths: v.array(v.string()),
    width: v.optional(v.number()),
    attrs: paints,
    isMulticolor: v.optional(v.boolean()),
  }),
  attrs: paints,
  properties: v.object({
    name: v.string(),
    code: v.number(),
    codes: v.optional(v.array(v.number())),
    ligatures: v.nullish(v.string(), ''),
  }),
});

const fontPref = v.object({
  prefix: v.optional(v.string(), 'icon-'),
  postfix: v.optional(v.string(), ''),
  selector: v.optional(v.string()),
  useClassSelector: v.optional(v.boolean()),
  classSelector: v.optional(v.string(), '.icon'),
  metadata: v.optional(v.object({ fontFamily: v.optional(v.string()) }), {}),
  metrics: v.optional(
    v.object({ baseline: v.optional(v.union([v.number(), v.string()]), 6.25) }),
    {},
  ),
});

const selection = {
  icons: v.array(entry),
  height: v.optional(v.number(), 1024),
  preferences: v.optional(
    v.object({ fontPref: v.optional(fontPref, {}), showLiga: v.optional(v.boolean()) }),
    {},
  ),
};

export function isIcoMoon(data: Record<string, unknown>): boolean {
  return 'IcoMoonType' in data || 'iconSets' in data;
}

const commaList = (text: string): string[] => text.split(',').flatMap((word) => word.trim() || []);

export function namesOf(list: string, codePoint: number): string[] {
  const names = commaList(list);
  return names.length > 0 ? names : [`uni${codePoint.toString(16).toUpperCase()}`];
}

export function colourNotes(icons: DrawnIcon[]): string[] {
  return listNote(
    'These icons keep their own colours, which CSS cannot change (take one out of "perIcon" to have it follow the text)',
    icons.filter(({ colors }) => colors).map(({ names }) => names[0]),
  );
}

interface Rule {
  /** The class before `::before` in each selector. */
  classes: string[];
  setsColour: boolean;
}

/** Projects edit the download's stylesheet: they add or rename classes, and strip colours. */
function rulesByCodePoint(stylesheet: Buffer = Buffer.alloc(0)): Map<number, Rule[]> {
  const rules = new Map<number, Rule[]>();
  const sheet = readStylesheet(decodeText(stylesheet), /^color$/);
  for (const { written, declarations } of sheet.rules) {
    const text = declarations.find(({ property }) => property === 'content')?.parts.strings[0];
    if (!text || !isOneCharacter(text)) continue;
    ensure(rules, codePointsOf(text)[0], () => []).push({
      classes: written.join().match(/(?<=\.)[\w-]+(?=::?before)/g) ?? [],
      setsColour: declarations.some(({ property }) => property === 'color'),
    });
  }
  return rules;
}

function drawingOf(
  { icon, attrs = icon.attrs ?? [] }: v.InferOutput<typeof entry>,
  hasColours: boolean,
): Pick<Paths, 'paths'> & Pick<DrawnIcon, 'colors'> {
  const fillAt = (index: number): string | undefined =>
    hasColours ? attrs[index]?.fill : undefined;
  if (!icon.isMulticolor) {
    // One glyph, in which a path may cut a hole in another.
    const d = icon.paths.map((path) => path.replace(/^\s*m/, 'M0 0m')).join('');
    const fill = fillAt(0) === 'none' ? undefined : fillAt(0);
    return { paths: [{ fill, d }], colors: fill !== undefined };
  }
  const colors = icon.paths.some((_, index) => fillAt(index));
  const paths = icon.paths.map((d, index) => ({
    fill: fillAt(index) ?? (colors ? 'currentColor' : undefined),
    opacity: attrs[index]?.opacity,
    d,
  }));
  return { paths, colors };
}

function baseSelectorOf({
  selector,
  useClassSelector,
  classSelector,
}: v.InferOutput<typeof fontPref>): string | undefined {
  if (selector === 'i') return 'i';
  return selector === 'class' || (selector === undefined && useClassSelector)
    ? classSelector
    : undefined;
}

/**
 * In our fonts an icon's name is its ligature, so other ligatures become aliases. Returns those
 * that cannot.
 */
function addLigatures(icons: DrawnIcon[], ligatures: string[][]): string[] {
  const owners = new Map(icons.flatMap((icon) => icon.names.map((name) => [name, icon] as const)));
  return icons.flatMap((icon, index) =>
    ligatures[index].filter((word) => {
      if (!owners.has(word) && safeName(word) === word) {
        owners.set(word, icon);
        icon.names.push(word);
      }
      return owners.get(word) !== icon;
    }),
  );
}

export function readIcoMoon(
  data: Record<string, unknown>,
  label: string,
  stylesheet: Buffer | undefined,
): IconSet {
  if (data.IcoMoonType !== 'selection')
    throw new ConfigError(
      `${label} is an IcoMoon project or icon set, not a font. Generate the font in IcoMoon, and use the selection.json of that download.`,
    );
  const { icons: entries, height, preferences } = parseOptions(selection, data, label);
  const { prefix, postfix, metadata, metrics } = preferences.fontPref;
  const rules = rulesByCodePoint(stylesheet);
  const icons = entries.map((one): DrawnIcon => {
    const { name, code, codes = [code] } = one.properties;
    const own = codes.flatMap((layer) => rules.get(layer) ?? []);
    const hasColours = own.length === 0 || own.some(({ setsColour }) => setsColour);
    return {
      names: namesOf(name, code),
      codePoint: code,
      viewBox: [0, 0, one.icon.width ?? height, height],
      ...drawingOf(one, hasColours),
    };
  });

  for (const { codePoint, names } of icons) {
    for (const className of rules.get(codePoint)?.flatMap(({ classes }) => classes) ?? []) {
      const name = className.slice(prefix.length, className.length - postfix.length);
      if (className === prefix + name + postfix && !icons.some((icon) => icon.names.includes(name)))
        names.push(name);
    }
  }

  const words = entries.map(({ properties }) =>
    preferences.showLiga === false ? [] : commaList(properties.ligatures),
  );
  // A postfix becomes part of each name, and so of its ligature.
  const ligatures = words.flat().length > 0 && !postfix;
  const layered = entries.filter(({ icon }) => icon.isMulticolor).length;
  return {
    label,
    fontName: metadata.fontFamily?.trim() || 'icomoon',
    affixes: [prefix, postfix],
    baseSelector: baseSelectorOf(preferences.fontPref),
    ligatures,
    icons,
    notes: [
      ...listNote(
        'These ligatures are not carried over',
        ligatures ? addLigatures(icons, words) : words.flat(),
      ),
      ...colourNotes(icons),
      ...(layered > 0
        ? [
            `Layered icons (${layered}) are now drawn whole by their class. Their "path1", "path2" spans stay empty, and may go.`,
          ]
        : []),
      ...baselineNotes(Number(metrics.baseline) / 100),
    ],
  };
}
