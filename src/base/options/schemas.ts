// Schemas that the options of both `build` and `shrink` use.
import * as v from 'valibot';
import type { LoggerOptions } from 'winston';
import { isRecord } from './validate.ts';

export const text = v.pipe(v.string(), v.regex(/\S/, 'it must not be empty'));

export const globs = v.pipe(
  v.union([text, v.array(text)], 'expected a glob or an array of globs'),
  v.transform((given) => [given].flat()),
);

export const loggerOptions = v.custom<LoggerOptions>(isRecord, "expected winston's logger options");

export type Input<Entries extends v.ObjectEntries> = v.InferInput<
  v.ObjectSchema<Entries, undefined>
>;
