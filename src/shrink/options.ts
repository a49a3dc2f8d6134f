import * as v from 'valibot';
import { ConfigError } from '../base/errors/errors.ts';
import { globs, loggerOptions, type Input } from '../base/options/schemas.ts';

/** What decides a site's subsets, in the command, the API and the plugins alike. */
export const shrinkChoices = {
  /** Globs of files outside the site that also use its icons, such as a server's templates. */
  scan: v.optional(globs),
  /** Icons to keep although nothing is seen to use them. */
  keep: v.optional(v.array(v.pipe(v.string(), v.regex(/\S/, 'it must not be empty'))), []),
  /** Globs of files whose words are to count for nothing, such as a library's. */
  exclude: v.optional(globs),
  /** Also drops the unused icon rules, and the whole font behind each subset. */
  prune: v.optional(v.boolean(), false),
  /** Adds a script that loads the ligatures which a subset lacks. */
  guard: v.optional(v.boolean(), false),
  /** Writes a page there that shows what was kept, and why. */
  report: v.optional(v.pipe(v.string(), v.nonEmpty('it must not be empty'))),
  /** Replaces the rules of unused icons with slices of the font, which load when a page needs one. */
  slices: v.optional(v.boolean(), true),
  /** Fixes the axes of variable fonts, or narrows them. */
  axes: v.optional(
    v.record(
      v.pipe(v.string(), v.length(4, 'expected the four letters of an axis, such as wght')),
      v.union(
        [v.pipe(v.number(), v.finite()), v.strictObject({ min: v.number(), max: v.number() })],
        'expected a number, or an object with min and max',
      ),
      'expected an object such as { wght: 400 }',
    ),
    {},
  ),
};

export function checkShrinkChoices({ guard, prune }: { guard: boolean; prune: boolean }): void {
  if (guard && prune)
    throw new ConfigError(
      'The options "guard" and "prune" exclude each other. "prune" removes the fallback that "guard" loads.',
    );
}

export const shrinkOptions = {
  ...shrinkChoices,
  /** Writes a shrunk copy of the site there, and leaves the site as it is. */
  outDir: v.optional(v.pipe(v.string(), v.nonEmpty('it must not be empty'))),
  /** Downloads the icon stylesheets that pages link on other hosts. */
  fetch: v.optional(v.boolean(), false),
  /** Takes the work of earlier runs out, and gives back the original site. */
  undo: v.optional(v.boolean(), false),
  /** Reports what would be done, and writes nothing. */
  dryRun: v.optional(v.boolean(), false),
  /** Options for winston. The level is `warn` unless given. */
  loggerOptions: v.optional(loggerOptions),
};

export type ShrinkOptions = Input<typeof shrinkOptions>;
