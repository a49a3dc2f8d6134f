import { join, posix, relative, resolve } from 'node:path';
import { isOutputName, OUTPUT_NAMES, type OutputName } from '../emit/choices.ts';
import { folderOf } from '../emit/folders.ts';
import { isEmpty, type OutputFile, type Plan } from '../emit/plan.ts';
import { EMITTERS } from '../emit/registry.ts';
import { templateContext } from '../emit/template-context.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import type { Options } from '../config/options.ts';
import type { Delivery, PlacedFile } from './delivery.ts';
import type { Destination } from './destinations.ts';
import type { Template } from './templates.ts';

/** A finished plan, and where its files go. */
export interface Placement {
  options: Options;
  plan: Plan;
  /** A separate plan for each source, for `outputPackages`. */
  packages: Plan[];
  /**
   * An absolute path. A standalone build gets a subfolder with its own name inside the user's
   * folder.
   */
  outDir: string;
  destinations: Map<string, Destination>;
  templates: Map<string, Template>;
}

const earlyFiles = new WeakMap<Plan['icons'], Map<OutputName, OutputFile[]>>();

/** Runs the chosen emitters that need no font data, and keeps their files for `placeOutputs`. */
export function emitEarly(plan: Plan): void {
  const early = OUTPUT_NAMES.filter(
    (name) => EMITTERS[name].early?.(plan) && plan.settings.writeOutFiles.includes(name),
  );
  earlyFiles.set(plan.icons, new Map(early.map((name) => [name, EMITTERS[name].emit(plan)])));
}

/** Runs these emitters and the user's templates, and gives each file its path. */
export function placeOutputs(
  { plan, packages, options, outDir, destinations, templates }: Placement,
  wanted: readonly OutputName[] = options.writeOutFiles,
): Delivery {
  const chosen = OUTPUT_NAMES.filter((output) => wanted.includes(output) || templates.has(output));
  const place = (one: Plan, root: string, output: OutputName): PlacedFile[] => {
    const destination = one === plan ? destinations.get(output) : undefined;
    const main = EMITTERS[output].main?.(one.settings.fontFileName);
    const template = templates.get(output);
    const files =
      template && main
        ? [{ name: main, data: template(templateContext(one, output), destination?.file ?? main) }]
        : (earlyFiles.get(one.icons)?.get(output) ?? EMITTERS[output].emit(one));
    return files.map(({ name, data }) => ({
      output,
      ofPackage: one !== plan,
      isMoved: destination !== undefined,
      path: resolve(
        root,
        folderOf(one.settings, output),
        name === main ? (destination?.file ?? name) : name,
      ),
      data: typeof data === 'string' ? Buffer.from(data) : data,
    }));
  };
  const placeAll = (one: Plan, root: string): PlacedFile[] =>
    isEmpty(one) ? [] : chosen.flatMap((output) => place(one, root, output));
  const ownFiles = [...templates]
    .filter(([key]) => !isOutputName(key) && !isEmpty(plan))
    .map(([key, template]): PlacedFile => {
      const folders = { ...plan.settings.folders, template: posix.dirname(key) };
      const context = templateContext(
        { ...plan, settings: { ...plan.settings, folders } },
        'template',
      );
      return {
        output: 'template',
        path: join(outDir, key),
        data: Buffer.from(template(context, key)),
      };
    });
  const files = [
    ...placeAll(plan, outDir),
    ...ownFiles,
    ...packages.flatMap((one) =>
      placeAll(one, join(outDir, 'packages', one.settings.fontFileName)),
    ),
  ];

  // Compare paths case-insensitively, as Windows and macOS do.
  const paths = new Set<string>();
  const repeat = files.find(({ path }) => {
    const isRepeat = paths.has(path.toLowerCase());
    paths.add(path.toLowerCase());
    return isRepeat;
  });
  if (repeat) {
    throw new ConfigError(
      `Two outputs would both be written to ${relative(outDir, repeat.path)}. Change "fontFileName", "paths" or "templates".`,
    );
  }
  return { outDir, roots: [outDir, ...[...destinations.values()].map(({ dir }) => dir)], files };
}
