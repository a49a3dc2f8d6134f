import type { CssChoice } from '../choices.ts';
import type { Plan } from '../plan.ts';
import { helperClasses } from '../stylesheets/compiled-scss.ts';
import type { Types } from './language.ts';

/** A component's prop, with the class that each of its values adds. */
type HelperProp = [name: string, classes: [value: string, className: string][]];

const flag = (name: string, className: string): HelperProp => [name, [['true', className]]];

const oneOf = (name: string, classes: string[], start = ''): HelperProp => [
  name,
  classes.map((className) => [className.slice(start.length), className]),
];

const PROPS: Partial<Record<CssChoice, (classes: string[]) => HelperProp[]>> = {
  sizing: (classes) => [oneOf('size', classes)],
  'fixed-width': () => [flag('fixedWidth', 'fw')],
  list: () => [flag('listItem', 'li')],
  bordered: () => [flag('border', 'border')],
  pulled: (classes) => [oneOf('pull', classes, 'pull-')],
  animated: (classes) => [
    oneOf(
      'animation',
      classes.filter((name) => name !== 'spin-reverse'),
    ),
    flag('reverse', 'spin-reverse'),
  ],
  rotated: (classes) => [oneOf('rotate', classes, 'rotate-')],
  flipped: (classes) => [oneOf('flip', classes, 'flip-')],
  stacked: (classes) => [
    oneOf(
      'stack',
      classes.filter((name) => name !== 'stack'),
      'stack-',
    ),
  ],
  inverse: () => [flag('inverse', 'inverse')],
};

function typeOf(value: string): string {
  if (value === 'true') return 'boolean';
  return /^\d+$/.test(value) ? `${value} | '${value}'` : `'${value}'`;
}

/** The components' props for the helper classes that the stylesheet has. */
export function helperProps({ faces, settings: { cssChoices } }: Plan): HelperProp[] {
  return (faces.length > 0 ? cssChoices : []).flatMap(
    (choice) => PROPS[choice]?.(helperClasses([choice])) ?? [],
  );
}

/** The type of a component's props, where `nameType` is the type of the icon's name. */
export function propsType(plan: Plan, nameType: string): string {
  const members = helperProps(plan).map(
    ([name, classes]) => `  ${name}?: ${classes.map(([value]) => typeOf(value)).join(' | ')};\n`,
  );
  return `{
  name: ${nameType};
  variant?: IconStyles[${nameType}];
  /** What a screen reader says. Without it, the icon is decorative. */
  label?: string;
${members.join('')}}`;
}

/** The function `withHelpers(classes, props)`. */
export function helperCode(plan: Plan, types: Types): string {
  const { prefix } = plan.settings;
  // Each class name is written in full, so that tools that remove unused CSS can find it.
  const rows = helperProps(plan).map(
    ([name, classes]) =>
      `  ${name}: { ${classes.map(([value, className]) => `'${value}': '${prefix}-${className}'`).join(', ')} },\n`,
  );
  return `const HELPERS${types(': Record<string, Record<string, string>>')} = {
${rows.join('')}};

function withHelpers(classes${types(': string')}, props${types(': object')})${types(': string')} {
  const added = Object.entries(props).map(([prop, value]) => HELPERS[prop]?.[String(value)]);
  return [classes, ...added].filter(Boolean).join(' ');
}
`;
}
