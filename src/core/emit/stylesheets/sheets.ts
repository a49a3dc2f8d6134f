import { GENERATED_MARK } from '../../../base/disk/manifest.ts';
import { once } from '../../../base/timing/compute-once.ts';
import { ownIcons, withOldNames } from '../markup.ts';
import {
  sourcesOf,
  type Face,
  type Font,
  type Plan,
  type PlannedIcon,
  type PlannedSource,
} from '../plan.ts';
import { fill, type Form, type RuleKind } from './compiled-scss.ts';
import { bannerComment, cssString, sassString } from './css-text.ts';
import {
  familyList,
  fontDisplay,
  fontPath,
  fontSources,
  rangeWriter,
  textRendering,
} from './font-faces.ts';
import {
  attributeSelector,
  escapedSpellings,
  iconRules,
  iconSelector,
  type IconRule,
} from './icon-rules.ts';

/** One generated rule: its line of SCSS, and the values that give its CSS. */
interface Rule {
  /** A template's name, or for a vendor's rule its CSS. */
  kind: RuleKind | Record<Form, string>;
  scss: string;
  values: Record<string, string>;
}

/** An SCSS file: a banner, the files it forwards, then rules of its own. */
export interface Sheet {
  /** The file name without its extension. A partial's name starts with `_`. */
  name: string;
  banner?: string;
  /** The names of templates' partials, or other sheets. */
  forwards: (string | Sheet)[];
  /** The rules are generated on each call, since 30,000 of them are too many to keep in memory. */
  rules?(): Iterable<Rule>;
}

/** The stylesheets as a model that the SCSS, the CSS and its source maps are all written from. */
export function sheetsOf(plan: Plan): Sheet[] {
  const { settings, sources } = plan;
  const { prefix, baseSelector, fontFileName } = settings;
  const credits = sources.flatMap(({ catalogue: { packageInfo, license } }) =>
    license ? [`${packageInfo}: ${license.attribution}`] : [],
  );
  const banner = bannerComment([GENERATED_MARK, ...credits].join('; '));
  const vendors: Sheet[] =
    plan.vendors.length > 0
      ? [{ name: '_vendors', forwards: [], rules: () => vendorRules(plan) }]
      : [];
  if (plan.faces.length === 0) return [{ name: 'all', banner, forwards: vendors }, ...vendors];

  const base: Sheet[] = baseSelector
    ? [{ name: '_base', forwards: [], rules: () => [baseRule(plan, baseSelector)] }]
    : [];
  const own = ownIcons(plan);
  // The choice `flipped` brings these rules along.
  const needsDirection =
    !settings.cssChoices.includes('flipped') && own.some(({ mirrorInRtl }) => mirrorInRtl);
  const helpers = [
    'core',
    ...base,
    ...(needsDirection ? ['direction'] : []),
    ...settings.cssChoices,
  ];
  const isHinted = textRendering(plan) === 'auto';
  const hasAttributes = settings.cssChoices.includes('data-attribute');
  const spellings = escapedSpellings(own);
  const classRule = (names: string[], rule: IconRule): Rule => {
    const selector = (start: string): string =>
      names.map((name) => iconSelector(start, name, rule)).join(', ');
    return iconRule(prefix, selector(`#{$${prefix}-css-prefix}`), selector(prefix), rule, isHinted);
  };
  function* rulesOf(only?: PlannedSource): Generator<Rule> {
    for (const icon of withOldNames(own)) {
      if (only && !sourcesOf(icon).includes(only)) continue;
      // Both spellings share a rule. They are sorted, as clean-css would sort them.
      const names = [icon.name, icon.otherSpelling ?? []].flat().toSorted();
      const letters = spellings.get(icon);
      for (const rule of iconRules(icon)) {
        yield classRule(names, rule);
        if (letters) yield classRule([letters], rule);
        if (!hasAttributes || rule.style) continue;
        for (const name of names) yield attributeRule(plan, name, rule, isHinted);
      }
      if (icon.mirrorInRtl) yield mirroredRule(plan, icon, names, letters);
    }
  }
  const icons: Sheet = { name: '_icons', forwards: [], rules: rulesOf };
  const rangeOf = rangeWriter(plan);
  const faces = plan.faces.map((face): Sheet => ({
    name: face.sheet,
    forwards: [],
    rules: once(() => faceRules(plan, face, rangeOf)),
  }));
  const perSource = (plan.combined && !settings.merge ? [...new Set(own.flatMap(sourcesOf))] : [])
    .filter((source) => source.fontFileName !== fontFileName)
    .map((source): Sheet => ({
      name: source.fontFileName,
      banner,
      forwards: helpers,
      rules: () => rulesOf(source),
    }));
  const all: Sheet = { name: 'all', banner, forwards: [...vendors, ...helpers, icons, ...faces] };
  const main: Sheet[] =
    fontFileName === all.name
      ? []
      : [{ name: fontFileName, banner, forwards: [...helpers, icons] }];
  return [all, ...main, ...faces, ...perSource, icons, ...vendors, ...base];
}

function vendorRules({ vendors, settings }: Plan): Rule[] {
  return vendors.flatMap(({ rules }) =>
    rules.map(({ font, ...kind }): Rule => {
      const sources = (path: string): string =>
        font ? fontSources(font, path, settings.inline) : '';
      const scss = fill(kind.min, { SRC: sources(`#{$${settings.prefix}-font-path}`) });
      return {
        kind: { ...kind, expanded: `${kind.expanded}\n` },
        scss,
        values: { SRC: sources(fontPath(settings)) },
      };
    }),
  );
}

function baseRule(plan: Plan, BASE: string): Rule {
  const { prefix } = plan.settings;
  return {
    kind: 'base',
    scss: `${BASE} { @include ${prefix}-font; @include ${prefix}-unspoken; }`,
    values: { BASE, PREFIX: prefix, FAMILIES: familyList(plan), RENDERING: textRendering(plan) },
  };
}

function mirroredRule(
  { settings }: Plan,
  icon: PlannedIcon,
  names: string[],
  letters?: string,
): Rule {
  const { prefix, cssChoices } = settings;
  const classes = letters ? [...names, letters] : names;
  // With `data-icon`, the element's text must not be mirrored.
  const parts = icon.variants[0].tone ? ['before', 'after'] : ['before'];
  const attributes = cssChoices.includes('data-attribute')
    ? names.flatMap((name) => parts.map((part) => `${attributeSelector(name)}::${part}`))
    : [];
  const selector = (start: string): string =>
    [...classes.map((name) => `.${start}-${name}`), ...attributes].join(',');
  return {
    kind: 'mirrored',
    scss: `${selector(`#{$${prefix}-css-prefix}`)} { @include ${prefix}-mirror-in-rtl; }`,
    values: { SELECTOR: selector(prefix), PREFIX: prefix },
  };
}

export function sassEscape(code: string): string {
  return `'\\\\${code}'`;
}

function attributeRule(plan: Plan, name: string, rule: IconRule, isHinted: boolean): Rule {
  const { prefix } = plan.settings;
  const SELECTOR = attributeSelector(name);
  if (rule.kind !== 'tone')
    return iconRule(prefix, `${SELECTOR}::before`, `${SELECTOR}::before`, rule, isHinted);
  const { scss, values } = iconRule(prefix, SELECTOR, SELECTOR, rule, isHinted);
  return {
    kind: 'toneBeforeText',
    scss: scss.replace("-tone('", "-tone-before-text('"),
    values: { ...values, FAMILIES: familyList(plan), RENDERING: textRendering(plan) },
  };
}

/** `selector` is for the SCSS, and `SELECTOR` for the CSS. */
function iconRule(
  prefix: string,
  selector: string,
  SELECTOR: string,
  rule: IconRule,
  isHinted: boolean,
): Rule {
  if (rule.kind === 'noTone') {
    return { kind: rule.kind, scss: `${selector} { content: none; }`, values: { SELECTOR } };
  }
  const CODE = `\\${rule.code}`;
  if (rule.kind === 'glyph') {
    const optsOut = isHinted && rule.unhinted;
    const scss = `${selector} { @include ${prefix}-glyph(${sassEscape(rule.code)}${optsOut ? ', true' : ''}); }`;
    return {
      kind: optsOut ? 'unhintedGlyph' : 'glyph',
      scss,
      values: { SELECTOR, CODE, PREFIX: prefix },
    };
  }
  const { opacity: OPACITY, margin: MARGIN } = rule;
  return {
    kind: rule.kind,
    scss: `${selector} { @include ${prefix}-tone(${sassEscape(rule.code)}, ${OPACITY}, ${MARGIN}); }`,
    values: { SELECTOR, CODE, OPACITY, MARGIN, PREFIX: prefix },
  };
}

function faceRules(plan: Plan, face: Face, rangeOf: (font: Font) => string): Rule[] {
  const { prefix, inline } = plan.settings;
  const FAMILY = cssString(face.family);
  const WEIGHT = String(face.weight);
  const weights = face.weightRange?.join(' ') ?? WEIGHT;
  const rules = face.fonts.map((font): Rule => {
    const RANGE = rangeOf(font);
    const sources = fontSources(font, `#{$${prefix}-font-path}`, inline);
    const range = RANGE ? `'${RANGE}'` : 'null';
    return {
      kind: RANGE ? 'rangedFontFace' : 'fontFace',
      scss: `@include ${prefix}-font-face(${sassString(FAMILY)}, ${weights}, '${sources}', ${range});`,
      values: {
        FAMILY,
        WEIGHT: weights,
        RANGE,
        DISPLAY: fontDisplay(plan),
        SRC: fontSources(font, fontPath(plan.settings), inline),
      },
    };
  });
  if (face.style === 'normal') return rules;
  const FAMILIES = familyList(plan, face.style);
  const RENDERING = textRendering({ faces: [face] });
  const styleClass: Rule = {
    kind: 'styleClass',
    scss: `@include ${prefix}-style-class('${face.style}', ${sassString(FAMILIES)}, ${WEIGHT}, ${RENDERING});`,
    values: { PREFIX: prefix, STYLE: face.style, FAMILIES, WEIGHT, RENDERING },
  };
  return [...rules, styleClass];
}
