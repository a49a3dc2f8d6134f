import * as v from 'valibot';
import type { Catalogue, ProviderContext } from './contract.ts';

/** A built-in source: its own options, and the function that opens it. */
export interface SourceDefinition<Entries extends v.ObjectEntries = v.ObjectEntries> {
  options: Entries;
  open(
    options: v.InferOutput<v.ObjectSchema<Entries, undefined>> & { styles?: string[] },
    context: ProviderContext,
  ): Catalogue | Promise<Catalogue>;
}

export function defineSource<Entries extends v.ObjectEntries>(
  definition: SourceDefinition<Entries>,
): SourceDefinition<Entries> {
  return definition;
}

export const packageOptions = {
  /** The package's folder, where Node's resolution would not find it. */
  packageDir: v.optional(v.string()),
};

export const stylesheetList = v.pipe(
  v.array(v.pipe(v.string(), v.regex(/\.css$/i, 'name a .css file'))),
  v.nonEmpty('name a stylesheet'),
);

export const vendorOptions = {
  ...packageOptions,
  /** With `vendorClasses`: the package's stylesheets that the app loads, from the package's folder. */
  stylesheets: v.optional(stylesheetList),
};

export const NO_STYLES = ['normal'] as const;
