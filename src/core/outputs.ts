import { join, relative } from 'node:path';
import { isEmpty, type OutputFile, type Plan } from '../emit/plan.ts';
import { EMITTERS, OUTPUT_NAMES, type OutputName } from '../emit/registry.ts';
import { ConfigError } from '../errors.ts';
import type { Compilation } from './compile.ts';

export interface PlacedFile {
  output: OutputName;
  /** One of `outputPackages`. */
  ofPackage?: boolean;
  /** Absolute. */
  path: string;
  data: Buffer;
}

/** All that a build puts on disk. */
export interface Delivery {
  outDir: string;
  /** The folders that the user named. Nothing outside them is written or removed. */
  roots: string[];
  files: PlacedFile[];
  /** It joins earlier additions to the folder, and makes none of them stale. */
  isAddition?: boolean;
}

const earlyFiles = new WeakMap<Plan['icons'], Map<OutputName, OutputFile[]>>();

/** Runs the chosen emitters that need no fonts, and keeps their files for `placeOutputs`. */
export function emitEarly(plan: Plan): void {
  const early = OUTPUT_NAMES.filter(
    (name) => EMITTERS[name].early && plan.settings.writeOutFiles.includes(name),
  );
  earlyFiles.set(plan.icons, new Map(early.map((name) => [name, EMITTERS[name].emit(plan)])));
}

/** Runs the chosen emitters and gives each file its place. */
export function placeOutputs({ plan, packages, options }: Compilation, outDir: string): Delivery {
  const chosen = OUTPUT_NAMES.filter((output) => options.writeOutFiles.includes(output));
  const place = (one: Plan, root: string): PlacedFile[] =>
    (isEmpty(one) ? [] : chosen).flatMap((output) => {
      const { dir, emit } = EMITTERS[output];
      return (earlyFiles.get(one.icons)?.get(output) ?? emit(one)).map(({ name, data }) => ({
        output,
        ofPackage: one !== plan,
        path: join(root, dir?.(one.settings) ?? '', name),
        data: typeof data === 'string' ? Buffer.from(data) : data,
      }));
    });
  const files = [
    ...place(plan, outDir),
    ...packages.flatMap((one) => place(one, join(outDir, 'packages', one.settings.fontFileName))),
  ];

  // Without letter case, as on Windows and macOS.
  const paths = new Set<string>();
  const repeat = files.find(({ path }) => paths.size === paths.add(path.toLowerCase()).size);
  if (repeat) {
    throw new ConfigError(
      `Two outputs would both be written to ${relative(outDir, repeat.path)}. Change "fontFileName".`,
    );
  }
  return { outDir, roots: [outDir], files };
}
