import type { Plan } from '../plan.ts';
import { typedIcons } from './typescript.ts';

export function vueComponent(plan: Plan): string {
  return `<script lang="ts">
${typedIcons(plan)}</script>

<script setup lang="ts">
import { computed, useAttrs } from 'vue';

const props = defineProps<{
  name: IconName;
  variant?: IconStyles[IconName];
  /** What a screen reader says. Without it, the icon is decorative. */
  label?: string;
}>();
const markup = computed(() => iconMarkup(props.name, props.variant));
const attrs = useAttrs();
const isSpoken = (): boolean => Boolean(props.label ?? attrs['aria-label'] ?? attrs['aria-labelledby']);
</script>

<template>
  <i :class="markup.classes" :role="isSpoken() ? 'img' : undefined" :aria-label="label" :aria-hidden="isSpoken() ? undefined : 'true'">{{ markup.text }}</i>
</template>
`;
}
