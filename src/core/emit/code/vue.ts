import type { Plan } from '../plan.ts';
import { helperCode } from './helper-props.ts';
import { typedIcons } from './typescript.ts';

/**
 * The props are listed inline in `defineProps`, since Vue before 3.3 cannot resolve a generic type
 * there.
 */
export function vueComponent(plan: Plan): string {
  const { members, code } = helperCode(plan);
  const props = (name: string): string => `{
  name: ${name};
  variant?: IconStyles[${name}];
  /** What a screen reader says. Without it, the icon is decorative. */
  label?: string;
${members}}`;
  return `<script lang="ts">
${typedIcons(plan)}
${code}
// For Vue before 3.3, which ignores the attribute "generic".
type Name = IconName;

export interface IconProps<Own extends Name = Name> ${props('Own')}
</script>

<script setup lang="ts" generic="Name extends IconName">
import { computed, ref, useAttrs } from 'vue';

const props = defineProps<${props('Name')}>();
const markup = computed(() => iconMarkup(props.name, props.variant));
const classes = computed(() => withHelpers(markup.value.classes, props));
const attrs = useAttrs();
const isSpoken = (): boolean => Boolean(props.label ?? attrs['aria-label'] ?? attrs['aria-labelledby']);
const element = ref<HTMLElement>();
defineExpose({ element });
</script>

<template>
  <i ref="element" :class="classes" :role="isSpoken() ? 'img' : undefined" :aria-label="label" :aria-hidden="isSpoken() ? undefined : 'true'" v-bind="markup.text ? { translate: 'no' } : {}">{{ markup.text }}</i>
</template>
`;
}
