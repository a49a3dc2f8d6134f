import type { Plan } from '../plan.ts';
import { typedIcons } from './typescript.ts';

/** With `createElement`, so that it compiles under every JSX setting. */
export function reactComponent(plan: Plan): string {
  const imports = "import { createElement, type HTMLAttributes, type ReactElement } from 'react';";
  return `${typedIcons(plan).replace('\n', `\n${imports}\n`)}
export interface IconProps<Name extends IconName = IconName> extends Omit<HTMLAttributes<HTMLElement>, 'children'> {
  name: Name;
  variant?: IconStyles[Name];
  /** What a screen reader says. Without it, the icon is decorative. */
  label?: string;
}

export function Icon<Name extends IconName>({ name, variant, label, className, ...rest }: IconProps<Name>): ReactElement {
  const { classes, text } = iconMarkup(name, variant);
  const spoken = label ?? rest['aria-label'];
  const role = spoken || rest['aria-labelledby'] ? { role: 'img', 'aria-label': spoken } : { 'aria-hidden': true };
  return createElement('i', { ...role, ...rest, className: className ? \`\${classes} \${className}\` : classes }, text);
}

export default Icon;
`;
}
