// In: a config file, or the arguments of an API call. Out: a `Job`, which is all that a build needs,
// checked and with its defaults filled in.
import type * as v from 'valibot';
import type { Catalogue, ProviderContext } from '../../providers/contract.ts';
import type { Options } from './options.ts';
import { Reporter } from '../../base/errors/reporter.ts';

/** A source as the user gave it, from a class or from a config. */
export interface SourceSpec {
  /** Its `provider` name; absent for a user's own class. */
  provider?: string;
  /** What messages call it. */
  label: string;
  /** A built-in provider whose `open` the user has replaced. */
  isSubclass?: boolean;
  icons: unknown;
  options: unknown;
  /** Absent for a user's own class, whose options are its own business. */
  ownOptions?: v.ObjectEntries;
  open(
    ownOptions: Record<string, unknown>,
    context: ProviderContext,
  ): Catalogue | Promise<Catalogue>;
}

/** One build's input, checked. */
export interface Job {
  cwd: string;
  outDir?: string;
  /** Is told of each file and folder that the build depends on. */
  watch?(path: string): void;
  /** Gets the warnings in place of the console. */
  onWarning?: (message: string) => void;
  onProgress?: (done: number, total: number) => void;
  sources: SourceSpec[];
  options: Options;
  /** False for `makeFonts`, which takes its names from its one source. */
  combined: boolean;
  /** The caller writes its own stylesheet, so no name collides with a style or helper class. */
  hasOwnClasses?: boolean;
  /** What checking the input gave. */
  warnings: string[];
}

export function reporterOf({ options, onWarning }: Job): Reporter {
  return new Reporter(options.loggerOptions ?? options.LoggerOptions, onWarning);
}

/** Jobs of one name share a cache file. */
export function cacheName({ options, combined, sources }: Job): string {
  return [
    options.fontFileName,
    options.prefix,
    combined,
    ...sources.map(({ provider, label }) => provider ?? label),
  ].join();
}
