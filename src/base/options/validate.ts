import * as v from 'valibot';
import { ConfigError } from '../errors/errors.ts';
import { platform } from '../runtime/platform.ts';
import { didYouMean } from '../errors/did-you-mean.ts';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether the value has only arrays, plain objects and primitives, as JSON does. */
export function isPlainData(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isPlainData);
  if (!isRecord(value)) return typeof value !== 'function';
  return (
    Object.getPrototypeOf(value) === Object.prototype && Object.values(value).every(isPlainData)
  );
}

/** Formats a value for an error message. */
export function show(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : platform.describe(value);
}

/** A copy of `input` with defaults filled in. `owner` says whose options these are in errors. */
export function parseOptions<Entries extends v.ObjectEntries>(
  entries: Entries,
  input: unknown,
  owner: string,
): v.InferOutput<v.ObjectSchema<Entries, undefined>> {
  if (!isRecord(input)) {
    throw new ConfigError(`The options of ${owner} must be an object, not ${show(input)}.`);
  }
  const result = v.safeParse(v.object(entries), input, {
    message: ({ expected }) =>
      `expected ${expected?.replace(/^\(|\)$/g, '').replaceAll(' | ', ', ')}`,
  });
  if (result.success) return result.output;
  const problems = result.issues.map((issue) => {
    const path = (issue.path ?? [])
      .map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
      .join('')
      .slice(1);
    if (issue.input === undefined) return `The option "${path}" of ${owner} is missing. Add it.`;
    return `The option "${path}" of ${owner} cannot be ${show(issue.input)}: ${issue.message}.`;
  });
  throw new ConfigError(problems.join('\n'));
}

export function unknownKeyWarnings(input: object, known: string[], owner: string): string[] {
  return Object.keys(input)
    .filter((key) => !known.includes(key))
    .map(
      (key) => `The option "${key}" of ${owner} is unknown and ignored.${didYouMean(key, known)}`,
    );
}
