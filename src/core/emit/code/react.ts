import type { Plan } from '../plan.ts';
import { helperCode } from './helper-props.ts';
import { typedIcons } from './typescript.ts';

/** The component uses `createElement`, so that it compiles under every JSX setting. */
export function reactComponent(plan: Plan): string {
  const imports =
    "import { createElement, forwardRef, version, type HTMLAttributes, type ReactElement, type RefAttributes } from 'react';";
  const { names, members, code } = helperCode(plan);
  const helpers = names.map((name) => `${name}, `).join('');
  return `${typedIcons(plan).replace('\n', `\n${imports}\n`)}
${code}
export interface IconProps<Name extends IconName = IconName> extends Omit<HTMLAttributes<HTMLElement>, 'children'> {
  name: Name;
  variant?: IconStyles[Name];
  /** What a screen reader says. Without it, the icon is decorative. */
  label?: string;
${members}}

const PlainIcon = function Icon<Name extends IconName>({ name, variant, label, className, ${helpers}...rest }: IconProps<Name> & RefAttributes<HTMLElement>): ReactElement {
  const { classes, text } = iconMarkup(name, variant);
  const own = withHelpers(classes, { ${names.join(', ')} });
  const spoken = label ?? rest['aria-label'];
  const role = spoken || rest['aria-labelledby'] ? { role: 'img', 'aria-label': spoken } : { 'aria-hidden': true };
  // A translator would replace a ligature's word.
  const translate = text ? 'no' : undefined;
  return createElement('i', { ...role, translate, ...rest, className: className ? \`\${own} \${className}\` : own }, text);
};

// Before React 19, ref is not a prop, and reaches only a component that forwardRef made.
export const Icon = /* @__PURE__ */ parseInt(version, 10) >= 19
  ? PlainIcon
  : (/* @__PURE__ */ forwardRef<HTMLElement, IconProps>(function Icon(props, ref) {
      return PlainIcon({ ...props, ref });
    }) as typeof PlainIcon);

export default Icon;
`;
}
