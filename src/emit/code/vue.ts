import type { Plan } from '../plan.ts';
import { typedIcons } from './typescript.ts';

export function vueComponent(plan: Plan): string {
  return `<script lang="ts">
${typedIcons(plan)}</script>

<script setup lang="ts">
import { computed } from 'vue';

const props = defineProps<{
  name: IconName;
  variant?: IconStyles[IconName];
  /** What a screen reader says. Without it, the icon is decorative. */
  label?: string;
}>();
const markup = computed(() => iconMarkup(props.name, props.variant));
</script>

<template>
  <i :class="markup.classes" :role="label ? 'img' : undefined" :aria-label="label" :aria-hidden="label ? undefined : 'true'">{{ markup.text }}</i>
</template>
`;
}
