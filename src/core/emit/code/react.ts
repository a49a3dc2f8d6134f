import type { Plan } from '../plan.ts';
import { helperCode, helperProps, propsType } from './helper-props.ts';
import { DROP_TYPES, HEADER, KEEP_TYPES, type CompiledModule, type Types } from './language.ts';
import { iconTypes, markupCode } from './typescript.ts';

const GENERIC = '<Name extends IconName>';
const PROPS_WITH_REF = 'IconProps<Name> & RefAttributes<HTMLElement>';

function componentTypes(plan: Plan): string {
  return `import type { HTMLAttributes, ReactElement, RefAttributes } from 'react';

${iconTypes(plan)}
export interface IconProps<Name extends IconName = IconName> extends Omit<HTMLAttributes<HTMLElement>, 'children'> ${propsType(plan, 'Name')}
`;
}

/** The component uses `createElement`, so that it needs no JSX setting. */
function componentCode(plan: Plan, types: Types): string {
  const names = helperProps(plan).map(([name]) => name);
  const helpers = names.map((name) => `${name}, `).join('');
  return `${HEADER}
import { createElement, forwardRef, version } from 'react';
${types(componentTypes(plan))}
${markupCode(plan, types)}
${helperCode(plan, types)}
const PlainIcon = function Icon${types(GENERIC)}({ name, variant, label, className, ${helpers}...rest }${types(`: ${PROPS_WITH_REF}`)})${types(': ReactElement')} {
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
  : (/* @__PURE__ */ forwardRef${types('<HTMLElement, IconProps>')}(function Icon(props, ref) {
      return PlainIcon({ ...props, ref });
    })${types(' as typeof PlainIcon')});

export default Icon;
`;
}

export function reactComponent(plan: Plan): string {
  return componentCode(plan, KEEP_TYPES);
}

export function compiledReact(plan: Plan): CompiledModule {
  const declarations = `${HEADER}
${componentTypes(plan)}
export declare const Icon: ${GENERIC}(props: ${PROPS_WITH_REF}) => ReactElement;

export default Icon;
`;
  return { code: componentCode(plan, DROP_TYPES), declarations };
}
