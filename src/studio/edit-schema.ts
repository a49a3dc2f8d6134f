import * as v from 'valibot';
import { fontOptions, formats, isUsableCodePoint } from '../core/config/font-options.ts';
import { show } from '../base/options/validate.ts';
import { OUTPUT_NAMES } from '../core/emit/choices.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { iconEntries } from '../providers/svg-layout.ts';
import { unicodeLabel } from '../base/text/code-points.ts';

const icon = v.string();
const codePoint = v.pipe(
  v.number(),
  v.check(isUsableCodePoint, 'use a visible character, best from U+E000 to U+F8FF'),
);
const ticked = v.pipe(v.array(v.string()), v.nonEmpty('tick at least one'));

const schema = v.variant('kind', [
  v.object({
    kind: v.literal('select'),
    on: v.boolean(),
    icons: v.array(v.tuple([v.string(), v.string()])),
  }),
  v.object({
    kind: v.literal('rename'),
    icon,
    name: v.pipe(
      v.string(),
      v.regex(/\S/, 'give a name'),
      v.maxLength(200, 'use at most 200 characters'),
    ),
  }),
  v.object({ kind: v.literal('layout'), icon, layout: v.object(iconEntries) }),
  v.object({ kind: v.literal('pin'), icon, codePoint: v.optional(codePoint) }),
  v.object({ kind: v.literal('reindex'), first: codePoint }),
  v.object({ kind: v.literal('styles'), source: v.string(), styles: ticked }),
  v.object({
    kind: v.literal('settings'),
    prefix: fontOptions.prefix,
    outDir: v.optional(v.pipe(v.string(), v.regex(/\S/, 'name a folder'))),
    merge: v.optional(v.boolean()),
    formats: v.optional(formats),
    outputs: v.optional(v.pipe(ticked, v.array(v.picklist(OUTPUT_NAMES)))),
  }),
]);

export type WholeEdit = v.InferInput<typeof schema>;

/** What the page calls a field, where that is not its key in words. */
const FIELDS: Record<string, string | undefined> = {
  first: 'first code point',
  prefix: 'class prefix',
  outDir: 'output folder',
  kind: 'kind of edit',
};

function messageOfIssue({ path, input, message }: v.BaseIssue<unknown>): string {
  const key = String(path?.findLast((step) => typeof step.key === 'string')?.key ?? 'edit');
  const field = FIELDS[key] ?? key.replace(/[A-Z]/g, ' $&').toLowerCase();
  const isEmpty = input === '' || input === undefined || (Array.isArray(input) && !input.length);
  const isCodePoint = ['codePoint', 'first'].includes(key) && Number.isInteger(input);
  const value = isCodePoint ? unicodeLabel(input as number) : show(input);
  return `The ${field} cannot be ${isEmpty ? 'empty' : value}: ${message}.`;
}

/** Its errors speak of the page's fields, not of the config's options. */
export function parseWith<Schema extends v.GenericSchema>(
  editSchema: Schema,
  given: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(editSchema, given, {
    message: ({ expected }) => `expected ${expected}`,
  });
  if (result.success) return result.output;
  throw new IconweldError(result.issues.map(messageOfIssue).join('\n'));
}

export function parseEdit(given: unknown): v.InferOutput<typeof schema> {
  return parseWith(schema, given);
}
