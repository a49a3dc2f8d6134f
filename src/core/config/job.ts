// A `Job` is everything that a build needs: a config file or the arguments of an API call,
// validated and with defaults filled in.
import type * as v from 'valibot';
import type { Catalogue, ProviderContext } from '../../providers/contract.ts';
import type { Options } from './options.ts';
import { Reporter } from '../../base/errors/reporter.ts';

/** A source as the user gave it, from a class or from a config. */
export interface SourceSpec {
  /** Its `provider` name; absent for a user's own class. */
  provider?: string;
  /** The source's name in messages. */
  label: string;
  /** True for a subclass of a built-in provider that overrides `open`. */
  isSubclass?: boolean;
  icons: unknown;
  options: unknown;
  /**
   * The schema of the provider's options. Absent for a user's own class, whose options are not
   * validated.
   */
  ownOptions?: v.ObjectEntries;
  open(
    ownOptions: Record<string, unknown>,
    context: ProviderContext,
  ): Catalogue | Promise<Catalogue>;
}

/** The validated input of one build. */
export interface Job {
  cwd: string;
  outDir?: string;
  /** Called with each file and folder that the build depends on. */
  watch?(path: string): void;
  /** Receives the warnings instead of the console. */
  onWarning?: (message: string) => void;
  onProgress?: (done: number, total: number) => void;
  sources: SourceSpec[];
  options: Options;
  /** False for `makeFonts`, which takes its names from its one source. */
  combined: boolean;
  /** The caller writes its own stylesheet, so no name collides with a style or helper class. */
  hasOwnClasses?: boolean;
  /** The caller shows an empty selection itself, so it needs no warning. */
  mayBeEmpty?: boolean;
  /** Warnings from validating the input. */
  warnings: string[];
}

export function reporterOf({ options, onWarning }: Job): Reporter {
  return new Reporter(options.loggerOptions ?? options.LoggerOptions, onWarning);
}

/** Jobs with the same cache name share a cache file. */
export function cacheName({ options, combined, sources }: Job): string {
  return [
    options.fontFileName,
    options.prefix,
    combined,
    ...sources.map(({ provider, label }) => provider ?? label),
  ].join();
}
