import type { Plan } from '../plan.ts';
import { helperCode, helperProps, propsType } from './helper-props.ts';
import { DROP_TYPES, HEADER, KEEP_TYPES, type CompiledModule, type Types } from './language.ts';
import { iconTypes, markupCode } from './typescript.ts';

const IMPORTS = 'computed, ref, useAttrs';

/** The attributes for screen readers, each with the expression of its value. */
const ATTRIBUTES = Object.entries({
  role: "isSpoken() ? 'img' : undefined",
  'aria-label': 'props.label',
  'aria-hidden': "isSpoken() ? undefined : 'true'",
});

/** Absent and not undefined, since Vue would set the DOM property `translate` to false. */
const translation = (markup: string): string => `${markup}.text ? { translate: 'no' } : {}`;

function setupLines(types: Types): string[] {
  return [
    'const markup = computed(() => iconMarkup(props.name, props.variant));',
    'const classes = computed(() => withHelpers(markup.value.classes, props));',
    'const attrs = useAttrs();',
    `const isSpoken = ()${types(': boolean')} => Boolean(props.label ?? attrs['aria-label'] ?? attrs['aria-labelledby']);`,
    `const element = ref${types('<HTMLElement>')}();`,
  ];
}

/**
 * The props are listed inline in `defineProps`, since Vue before 3.3 cannot resolve a generic type
 * there.
 */
export function vueComponent(plan: Plan): string {
  const bindings = ATTRIBUTES.map(([name, value]) => `:${name}="${value}"`);
  return `<script lang="ts">
${HEADER}

${iconTypes(plan)}
${markupCode(plan, KEEP_TYPES)}
${helperCode(plan, KEEP_TYPES)}
// For Vue before 3.3, which ignores the attribute "generic".
type Name = IconName;

export interface IconProps<Own extends Name = Name> ${propsType(plan, 'Own')}
</script>

<script setup lang="ts" generic="Name extends IconName">
import { ${IMPORTS} } from 'vue';

const props = defineProps<${propsType(plan, 'Name')}>();
${setupLines(KEEP_TYPES).join('\n')}
defineExpose({ element });
</script>

<template>
  <i ref="element" :class="classes" ${bindings.join(' ')} v-bind="${translation('markup')}">{{ markup.text }}</i>
</template>
`;
}

/** The same component for Vue 3, with a render function in place of the template. */
export function compiledVue(plan: Plan): CompiledModule {
  // Vue takes an attribute with no value for true only if the prop's type is Boolean.
  const helpers = helperProps(plan).map(
    ([name, [[value]]]) => `    ${name}: ${value === 'true' ? 'Boolean' : '[String, Number]'},\n`,
  );
  const attributes = ATTRIBUTES.map(([name, value]) => `      '${name}': ${value},\n`);
  const code = `${HEADER}
import { h, ${IMPORTS} } from 'vue';

${markupCode(plan, DROP_TYPES)}
${helperCode(plan, DROP_TYPES)}
export const Icon = {
  name: 'Icon',
  props: {
    name: { type: String, required: true },
    variant: String,
    label: String,
${helpers.join('')}  },
  setup(props, { expose }) {
    ${setupLines(DROP_TYPES).join('\n    ')}
    expose({ element });
    return () => h('i', {
      ref: element,
      class: classes.value,
${attributes.join('')}      ...(${translation('markup.value')}),
    }, markup.value.text);
  },
};

export default Icon;
`;
  const declarations = `${HEADER}
import type { ComponentPublicInstance, HTMLAttributes, VNodeProps } from 'vue';

${iconTypes(plan)}
export interface IconProps<Name extends IconName = IconName> ${propsType(plan, 'Name')}

export declare const Icon: new <Name extends IconName = IconName>(
  props: IconProps<Name> & HTMLAttributes & VNodeProps,
) => ComponentPublicInstance<IconProps<Name> & HTMLAttributes & VNodeProps> & { element: HTMLElement | undefined };

export default Icon;
`;
  return { code, declarations };
}
