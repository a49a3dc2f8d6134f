// Writes the rules that hand a missed icon's class to its slice. For Material Design Icons, in short:
//
//   [class*=mdi-ho],[class*=mdi-du] { --iwfont1a2b: iw1a2b-7 }       one for each slice
//   [class*=mdi-]:not(:where(.mdi-home))::before {                   kept icons are left out
//     content: attr(class) / ""; font-family: var(--iwfont1a2b), iwblank, iwzero, "Material Design Icons" }
import { gzipSync } from 'node:zlib';
import { descriptorOf } from '../../../site/css/stylesheet.ts';
import type { NamedSet, SlicedFamily } from './plan.ts';
import { passes, selectorOf, testsFor, type ClassTest } from './prefix-tree.ts';

/** What the rest of the site asks of a set's rules. */
export interface Surroundings {
  /** The classes that are no icons, and must choose no slice. */
  nonIconClasses: string[];
  /** The icons whose rules stay. */
  staying: string[];
  /** The selectors of elements whose `::before` the site fills itself. */
  overrides: string[];
  hasStrongerFamily: boolean;
}

export const familyOfSlice = ({ id }: { id: string }, index: number): string =>
  `iw${id.slice(0, 4)}-${index}`;

/** Anything that would change the class's letters, or break it into lines, would undo the ligature. */
const AS_ONE_WORD = [
  'letter-spacing:0',
  'word-spacing:0',
  'text-transform:none',
  'font-variant:normal',
  'word-break:keep-all',
  'white-space:nowrap',
];

export function rulesOfSlices(set: NamedSet, around: Surroundings): string {
  const rulesOf = (family: SlicedFamily): string => {
    const { nonIconClasses } = around;
    const bySlice = family.slices.map((branches) =>
      branches.flatMap((branch) => testsFor(branch, nonIconClasses)),
    );
    const choosing = choosingRules(family, bySlice);
    // Either list matches every icon. The longer one repeats the rules above, and so may compress better.
    const fewest = testsFor(
      { prefix: set.prefix, names: [...family.codePoints.keys()] },
      nonIconClasses,
    );
    const [short, repeated] = [fewest, bySlice.flat()].map(
      (tests) => choosing + drawingRule(set, family, tests, around),
    );
    return gzipSync(repeated).length < gzipSync(short).length ? repeated : short;
  };
  return set.sliced.map(rulesOf).join('');
}

/** cssnano keeps a face only if a property with `font` in its name has the family. */
const variableOf = ({ id }: SlicedFamily): string => `--iwfont${id.slice(0, 4)}`;

/** For each family whose named slices a stylesheet's rules use, the name of its first slice's face. */
export function firstSlicesUsedIn(css: string): Set<string> {
  const ids = css.match(/(?<=var\(--iwfont)[\da-f]{4}/g) ?? [];
  return new Set(ids.map((id) => familyOfSlice({ id }, 0)));
}

function choosingRules(family: SlicedFamily, bySlice: ClassTest[][]): string {
  const rules = bySlice.map((tests, index) => ({ index, tests }));
  // A name may have the prefix twice, as `la-umbrella-beach` has, and so pass a later slice's test.
  const corrections = family.slices.flatMap((branches, index) => {
    const later = rules.slice(index + 1).flatMap(({ tests }) => tests);
    const tests = branches
      .flatMap(({ names }) => names)
      .filter((name) => later.some((test) => passes(name, test)))
      .map((text): ClassTest => ({ text, isWhole: true }));
    return tests.length > 0 ? { index, tests } : [];
  });
  return [...rules, ...corrections]
    .map(
      ({ index, tests }) =>
        `${tests.map(selectorOf).join(',')}{${variableOf(family)}:${familyOfSlice(family, index)}}`,
    )
    .join('');
}

/** It has the specificity of the vendor's rules, so the site's own rules win where they won. */
function drawingRule(
  set: NamedSet,
  family: SlicedFamily,
  tests: ClassTest[],
  around: Surroundings,
): string {
  const { prefix, qualifier, families, properties } = set;
  const isMain = family.selectors.length === 0;
  const leftOut = [
    // Whatever other classes it has, an element with a kept icon is not touched.
    ...around.staying.map((name) => `.${name}`),
    ...(isMain ? families.flatMap(({ selectors }) => selectors) : []),
    ...around.overrides,
  ];
  // A class list may be parted by spaces, tabs or line breaks.
  const starts = [`^=${prefix}`, `*=" ${prefix}"`, `*="\\9 ${prefix}"`, `*="\\a ${prefix}"`];
  const selector = [
    qualifier ? `.${qualifier}` : '',
    `[class*=${prefix}]`,
    isMain ? '' : where(family.selectors),
    leftOut.length > 0 ? `:not(${where(leftOut)})` : '',
    where(starts.map((start) => `[class${start}]`)),
    tests.length > 1 || tests[0].text !== prefix ? where(tests.map(selectorOf)) : '',
  ].join('');

  // The vendor's family stands behind, for a character that one of the site's rules gives the element.
  const vendor = descriptorOf(family.faces[0].face, 'font-family')?.value ?? '';
  const font = `font-family:var(${variableOf(family)},iwblank),iwblank,iwzero,${vendor}!important`;
  const declarations = [
    ...(properties[0] === 'content' ? [] : [`${properties[0]}:attr(class)`]),
    // An empty alternative text hides the class from screen readers. Safari before 17.4 has `alt` for that.
    'content:attr(class)',
    'content:attr(class)/""',
    'alt:""',
    font,
    ...AS_ONE_WORD.map((declaration) => `${declaration}!important`),
  ];
  const stronger = around.hasStrongerFamily ? `${selector}:not(#_#_#_)::before{${font}}` : '';
  return `${selector}::before{${declarations.join(';')}}${stronger}`;
}

/** A browser skips a selector in here that it does not know, and keeps the others. */
const where = (selectors: string[]): string => `:where(${selectors.join(',')})`;
