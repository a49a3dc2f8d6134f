import { applyEdits, inOrder, shifted, type Edit } from '../../../base/text/edits.ts';
import { countLeading } from '../../../base/text/binary-search.ts';
import { descriptorOf, type FontFace, type Stylesheet } from '../../../site/css/stylesheet.ts';
import {
  allDeclarations,
  parseCss,
  splitAtCommas,
  type Declaration,
  type Rule,
} from '../../../site/css/syntax.ts';
import type { VendorFont, VendorPlan } from '../plan.ts';

type Rules = VendorPlan['rules'];

/** Stands for a face's `src`, which depends on where the stylesheet goes. */
const SOURCES_MARK = 'IW_SRC';

const hasFace = ({ name, block }: Rule): boolean =>
  name === 'font-face' || (name !== '' && Boolean(block?.rules.some(hasFace)));

/** A copy of a vendor's face, with one of the build's fonts and these further descriptors. */
export interface OutputFace {
  font: VendorFont;
  descriptors: [name: string, value: string][];
}

/**
 * A stylesheet's rules in both forms, with `edits` made to its style rules. `facesOf` gives what
 * replaces an `@font-face`, or undefined where it stays as it is written.
 */
export function vendorRulesOf(
  { text, faces }: Stylesheet,
  edits: Edit[],
  facesOf: (face: FontFace) => OutputFace[] | undefined,
): Rules {
  const ordered = inOrder(edits);
  const editsIn = ({ start, end }: Rule): Edit[] =>
    ordered.slice(
      countLeading(ordered, (edit) => edit.end <= start),
      countLeading(ordered, (edit) => edit.end <= end),
    );
  const rulesOf = (rule: Rule): Rules => {
    const { name, value, block, start } = rule;
    // What it imports from the disk has been put before it.
    if (name === 'charset' || (name === 'import' && !value.includes('//'))) return [];
    if (!block || !hasFace(rule)) return editedRule(rule, text, editsIn(rule));
    if (name !== 'font-face')
      return [forms(`@${name} ${value}{`), ...block.rules.flatMap(rulesOf), forms('}')];
    const face = faces.find((one) => one.start === start);
    if (!face) return [];
    return facesOf(face)?.map((output) => faceRule(face, output)) ?? [ruleAsWritten(rule, text)];
  };
  const licences = (from: number, to?: number): Rules =>
    Array.from(text.slice(from, to).matchAll(/\/\*\s*(![^]*?)\s*\*\//g), ([all, words]) =>
      forms(all, `/*${line(words)} */`),
    );
  const rules = parseCss(text);
  return [
    ...licences(0, rules[0]?.start),
    ...rules.flatMap((rule, at) => [...rulesOf(rule), ...licences(rule.end, rules[at + 1]?.start)]),
    ...hiddenFamiliesRule(
      rules,
      faces.filter((face) => facesOf(face)?.length !== 0),
    ),
  ];
}

/**
 * Font Awesome 7 names its families only in custom properties, and cssnano's advanced preset removes
 * a face that no `font-family` names. This rule names such families, and matches no element.
 */
function hiddenFamiliesRule(rules: Rule[], faces: FontFace[]): Rules {
  const visible = allDeclarations(rules.filter((rule) => !hasFace(rule)))
    .filter(({ name }) => name === 'font' || name === 'font-family')
    .map(({ value }) => value)
    .join();
  const families = new Set(faces.flatMap((face) => descriptorOf(face, 'font-family')?.value ?? []));
  const hidden = [...families].filter((family) => !visible.includes(family)).join(',');
  if (!hidden) return [];
  return [forms(`:not(*) {\n  font-family: ${hidden};\n}`, `:not(*){font-family:${hidden}}`)];
}

function ruleAsWritten(rule: Rule, text: string): Rules[number] {
  const { block, start, end, isOpen } = rule;
  return forms(isOpen || !block ? minified(rule) : text.slice(start, end), minified(rule));
}

function editedRule(rule: Rule, text: string, edits: Edit[]): Rules {
  if (edits.length === 0) return [ruleAsWritten(rule, text)];
  // An edit may start in the white space before its rule.
  const start = Math.min(rule.start, edits[0].start);
  const edited = applyEdits(text.slice(start, rule.end), shifted(edits, -start));
  return parseCss(edited).map((left) => ruleAsWritten(left, edited));
}

function faceRule(face: FontFace, { font, descriptors }: OutputFace): Rules[number] {
  const own = [...descriptors, ['src', SOURCES_MARK]];
  const declarations = [
    ...face.descriptors.filter((one) => !own.some(([name]) => name === one.name)),
    ...own.map(([name, value]) => ({ ...face.descriptors[0], name, value })),
  ];
  const lines = declarations.map((one) => `${one.lead}${one.name}: ${one.value};`);
  const min = `@font-face{${declarations.map(declared).join(';')}}`;
  return { ...forms(`@font-face {${lines.join('')}\n}`, min), font };
}

function forms(expanded: string, min = expanded): Rules[number] {
  return { expanded: ascii(expanded), min: ascii(min) };
}

function ascii(css: string): string {
  return css
    .replaceAll('\r', '')
    .replace(/[^\n -~]/gu, (character) =>
      character === '\t' ? ' ' : `\\${character.codePointAt(0)?.toString(16)} `,
    );
}

const line = (text: string): string => text.replace(/\s*\n\s*/g, ' ');

const declared = ({ name, value, isImportant }: Declaration): string =>
  `${name}:${line(value) || ' '}${isImportant ? '!important' : ''}`;

/** Only white space and comments go: the rules must act exactly as the vendor's do. */
function minified({ name, value, block, isOpen }: Rule): string {
  const head = line(name ? `@${name} ${value}`.trim() : splitAtCommas(value).join(','));
  if (!block) return isOpen ? '' : `${head};`;
  // An open string or bracket would swallow the rules that follow in the built stylesheet.
  const inner = [...block.declarations.filter((one) => !one.isOpen), ...block.rules]
    .toSorted((a, b) => a.start - b.start)
    .map((one) => ('isImportant' in one ? `${declared(one)};` : minified(one)));
  return `${head}{${inner.join('').replace(/;$/, '')}}`;
}
