// The page sends only what the user changed, since its copy of a list or a layout may be older than
// the config on disk. Here that change is applied to the current value.
import * as v from 'valibot';
import { stateView } from './view.ts';
import { parseWith } from './edit-schema.ts';
import type { Workbench } from './workbench.ts';
import { orderedStyles } from '../core/select/open-sources.ts';

const tick = { value: v.string(), on: v.boolean() };

const schema = v.variant('kind', [
  v.object({ kind: v.literal('tickSetting'), list: v.picklist(['formats', 'outputs']), ...tick }),
  v.object({ kind: v.literal('tickStyle'), source: v.string(), ...tick }),
  v.object({
    kind: v.literal('layoutField'),
    icon: v.string(),
    field: v.string(),
    value: v.optional(v.union([v.string(), v.number()])),
  }),
]);

export type PartialEdit = v.InferInput<typeof schema>;

const anyPartialEdit = v.object({
  kind: v.picklist(schema.options.map(({ entries }) => entries.kind.literal)),
});

function ticked(list: string[], { value, on }: { value: string; on: boolean }): string[] {
  return on ? [...new Set([...list, value])] : list.filter((one) => one !== value);
}

/** Turns a partial edit into one that has the whole value. Any other edit is returned as it is. */
export function completeEdit(workbench: Workbench, given: unknown): unknown {
  if (!v.is(anyPartialEdit, given)) return given;
  const edit = parseWith(schema, given);
  const { settings, styles, icons } = stateView(workbench);
  if (edit.kind === 'tickSetting')
    return { kind: 'settings', [edit.list]: ticked(settings[edit.list], edit) };
  if (edit.kind === 'tickStyle') {
    const { source } = edit;
    const sources = workbench.library.availableSources.filter(({ handle }) => handle === source);
    const current = styles[source] ?? orderedStyles(sources);
    return { kind: 'styles', source, styles: ticked(current, edit) };
  }
  const layout = icons.find(({ finalName }) => finalName === edit.icon)?.layout;
  const fields = Object.entries({ ...layout, [edit.field]: edit.value });
  return {
    kind: 'layout',
    icon: edit.icon,
    layout: Object.fromEntries(fields.filter(([, value]) => value !== undefined)),
  };
}
