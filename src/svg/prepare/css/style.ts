import type { Element } from '../../xml.ts';
import { withoutComments, type Declaration } from './cascade.ts';
import { HARMLESS, INHERITED, OF_A_BOX, ONLY_IN_CSS, OWN, STANDS_FOR } from './properties.ts';
import { transformAttribute } from './transform.ts';
import { split, UNKNOWN, type FontSizes, type Reading } from './values.ts';

export interface Style {
  /** Valid and in one spelling. One that has its initial value is absent. */
  values: Record<string, string | undefined>;
  variables: Record<string, string | undefined>;
  /** The root's font size. */
  rem?: number;
  /** What was declared and not understood, as warnings by property. */
  losses: Map<string, string>;
}

export const NO_STYLE: Style = { values: {}, variables: {}, losses: new Map() };
export const OTHER_FILE = 'its reference to another file was not followed';

const PARSERS = new Map(Object.entries({ ...INHERITED, ...OWN, ...ONLY_IN_CSS }));
const ATTRIBUTE = -1;
const GEOMETRY = /^(c?[xy]|r[xy]?|width|height|d)$/;
const HAS_GEOMETRY = /^(path|rect|circle|ellipse)$/;
/** Keeps variables that each name the last one twice from filling the memory. */
const MAX_VALUE = 10_000;
const PREFIXED = /^-webkit-(?=transform|mask|clip-path|filter|animation|opacity)/;

export function fontSizesOf({ values, rem = 16 }: Style): FontSizes {
  return { em: Number(values['font-size'] ?? 16), rem };
}

export function notUnderstood(name: string, value: string): string {
  const shown = value.replace(/\s+/g, ' ').replace(/(?<=^.{40}).+/, '...');
  return `its "${name}: ${shown}" is not understood, and was ignored. Export it with plain attributes`;
}

/** Undefined where a variable has no value. */
function substitute(text: string, variables: Style['variables']): string | undefined {
  let result = text;
  for (let round = 0; round < 100 && result.length < MAX_VALUE; round++) {
    const start = result.indexOf('var(');
    if (start < 0) return result.trim();
    const [call] = split(result.slice(start), /\)/);
    const [, name, fallback] = /^var\(\s*([^\s,]+)\s*(?:,([^]*))?$/.exec(call) ?? [];
    const value = variables[name] ?? fallback;
    if (value === undefined) return undefined;
    const end = result.indexOf(')', start + call.length) + 1 || result.length;
    result = result.slice(0, start) + value + result.slice(end);
  }
  return undefined;
}

function read({ name, rank }: Declaration, text: string, font: FontSizes): Reading {
  if (rank === ATTRIBUTE && name === 'd') return text;
  if (rank === ATTRIBUTE && name === 'transform') return transformAttribute(text);
  return PARSERS.get(name)?.(text, font);
}

function longhands(declaration: Declaration): Declaration[] {
  const name = declaration.name.replace(PREFIXED, '');
  const { value, rank, isDoubtful } = declaration;
  const own = name === 'font' ? (/[\d.]+([a-z]+|%)/.exec(value)?.[0] ?? value) : value;
  const names = (Object.hasOwn(STANDS_FOR, name) && STANDS_FOR[name]) || [name];
  return names.map((one) => ({ name: one, value: own, rank, isDoubtful }));
}

function lossOf({ name, value, isDoubtful }: Declaration, isRoot: boolean): string | undefined {
  if (name === '@import') return OTHER_FILE;
  const isBox = OF_A_BOX.test(name);
  if (isBox ? !isRoot : HARMLESS.test(name) && !PARSERS.has(name) && !name.startsWith('--'))
    return undefined;
  if (isDoubtful)
    return 'part of its style sheet was ignored. Export it with presentation attributes';
  return /^(none|normal|auto|initial|unset|0(px)?)$/.test(value)
    ? undefined
    : notUnderstood(name, value);
}

/** An element's computed style. `parent` is that of its `use`, where it has one. */
export function styleOf(element: Element, declared: Declaration[], parent: Style): Style {
  const declarations: Declaration[] = [];
  for (const [name, value] of Object.entries(element.attributes)) {
    const isProperty = GEOMETRY.test(name) ? HAS_GEOMETRY.test(element.name) : PARSERS.has(name);
    if (value !== undefined && isProperty && !(name in ONLY_IN_CSS)) {
      const plain = name === 'd' ? value : withoutComments(value).trim();
      declarations.push({ name, value: plain, rank: ATTRIBUTE });
    }
  }
  const style: Style = {
    values: {},
    variables: parent.variables,
    rem: parent.rem,
    losses: new Map(),
  };
  const isRoot = parent === NO_STYLE;
  const { values, losses } = style;
  for (const name in parent.values) if (name in INHERITED) values[name] = parent.values[name];
  for (const [name, loss] of parent.losses) if (name in INHERITED) losses.set(name, loss);

  const own: Style['variables'] = {};
  for (const declaration of declared.flatMap(longhands)) {
    const { name, value, isDoubtful } = declaration;
    // Elsewhere only the attributes count.
    const isPlaceOfUse = element.name === 'use' && /^[xy]$/.test(name);
    if (GEOMETRY.test(name) && !HAS_GEOMETRY.test(element.name) && !isPlaceOfUse) continue;
    if (name.startsWith('--') && !isDoubtful) own[name] = value;
    else if (PARSERS.has(name) && !isDoubtful) declarations.push(declaration);
    else {
      const loss = lossOf(declaration, isRoot);
      if (loss) losses.set(`other ${name}`, loss);
    }
  }
  if (Object.keys(own).length > 0) {
    const written = Object.assign(Object.create(parent.variables), own) as Style['variables'];
    style.variables = Object.create(parent.variables) as Style['variables'];
    for (const name in own) style.variables[name] = substitute(own[name] ?? '', written);
  }

  // Lengths in ems need the font's size first.
  declarations.sort((a, b) => Number(b.name === 'font-size') - Number(a.name === 'font-size'));
  for (const declaration of declarations) {
    const { name, value } = declaration;
    const hasVariable = value.includes('var(');
    const text = (hasVariable ? substitute(value, style.variables) : value) ?? 'unset';
    const keyword = /^(inherit|initial|unset|revert)$/i.exec(text)?.[0].toLowerCase();
    const font = fontSizesOf(name === 'font-size' ? parent : style);
    const reading = keyword || text === '' ? undefined : read(declaration, text, font);
    if (reading === UNKNOWN) {
      losses.set(
        name,
        /^url\(\s*["']?[^#"'\s]/.test(text) ? OTHER_FILE : notUnderstood(name, text),
      );
    } else if (reading !== undefined || keyword || hasVariable) {
      const inherits = keyword === 'inherit' || (keyword !== 'initial' && name in INHERITED);
      const isOwn = reading !== undefined && !(name === 'color' && reading === 'currentColor');
      values[name] = isOwn ? reading : inherits ? parent.values[name] : undefined;
      losses.delete(name);
      if (isRoot && name === 'font-size') style.rem = fontSizesOf(style).em;
    }
  }
  if (isRoot) values.overflow ??= 'visible';
  return style;
}
