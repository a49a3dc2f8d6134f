import { readFileSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { isEmpty } from '../core/emit/plan.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { isDirectory, isInside, withSlashes } from '../base/disk/paths.ts';
import {
  changesBetween,
  describeChange,
  formatConfig,
  type ConfigData,
} from '../project/edit/json-changes.ts';
import { copyOf } from '../project/edit/load-and-save.ts';
import type { Named } from '../core/plan/names.ts';
import type { Draft } from '../project/draft.ts';
import { openAvailableSources } from '../project/sources/available-sources.ts';
import { formatLock } from '../core/plan/lock-file.ts';
import { isPlainData } from '../base/options/validate.ts';
import { prepare } from '../core/build.ts';

/** Every SVG file, selected or not: a source fails to open if a file that it names is missing. */
async function svgFilesOf({ config, file }: Draft): Promise<string[]> {
  return (await openAvailableSources(config, file.dir, () => {}, false))
    .filter(({ handle }) => handle === 'svg')
    .flatMap(({ catalogue }) =>
      catalogue.names().flatMap((name) => catalogue.find(name)?.file ?? []),
    );
}

/** The zip has no markup to scan, so its config lists the icons that the scan found. */
function withScannedIcons(original: ConfigData, named: Named[]): ConfigData {
  const config = copyOf(original);
  const including = (names: unknown, name: string): string[] => [
    ...new Set([...((names ?? []) as string[]), name]),
  ];
  for (const { source, asked, finalName } of named.filter(({ places }) => places?.length)) {
    const entry = config.sources[source.index];
    // Two vendors may have one name, so a vendor's icon is listed in its own source.
    if (config.vendorClasses && source.catalogue.vendor && 'provider' in entry)
      entry.icons = including(entry.icons, asked);
    else config.icons = including(config.icons, finalName);
  }
  return config;
}

/** A zip of the build, the config, and the project's own files that it reads, laid out as in the project. */
export async function archiveOf(draft: Draft): Promise<Uint8Array> {
  draft.throwIfConflict();
  const { dir, path, bytes } = draft.file;
  const read = new Set<string>();
  const job = { ...draft.job(), watch: (file: string): void => void read.add(file) };
  const { delivery, plan, lock, named } = await prepare(job, job.outDir ?? 'iconweld');
  if (isEmpty(plan)) throw new IconweldError('There is nothing to download. Select an icon first.');

  const entries = new Map<string, Uint8Array>();
  const add = (file: string, data: Uint8Array): void => {
    const outside = isInside(delivery.outDir, file)
      ? relative(delivery.outDir, file)
      : basename(file);
    entries.set(
      withSlashes(isInside(dir, file) ? relative(dir, file) : `iconweld/${outside}`),
      data,
    );
  };
  const isOwn = (file: string): boolean =>
    isInside(dir, file) && draft.contains(file) && !relative(dir, file).includes('node_modules');
  const drawings = [
    ...plan.icons.flatMap(({ icon }) => icon.file ?? []),
    ...(await svgFilesOf(draft)),
  ];
  for (const file of new Set([...read, ...drawings]))
    if (isOwn(file) && !isDirectory(file)) add(file, readFileSync(file));
  for (const source of draft.config.sources) {
    const folder = resolve(dir, withSlashes(String(source.dir ?? '.')));
    if (folder !== dir && isOwn(folder) && !drawings.some((file) => isInside(folder, file)))
      entries.set(`${withSlashes(relative(dir, folder))}/`, new Uint8Array());
  }
  for (const file of delivery.files) add(file.path, file.data);
  if (lock) add(lock.path, Buffer.from(formatLock(lock.next)));
  const config = withScannedIcons(draft.config, named);
  if (isPlainData(config) || !bytes) {
    entries.set('iconweld.config.json', Buffer.from(`${formatConfig(config)}\n`));
  } else {
    // The config has functions, which JSON cannot hold, so the original file is added.
    add(path, bytes);
    const changes = changesBetween(draft.file.data, config).map(describeChange);
    if (changes.length > 0)
      entries.set('config-changes.txt', Buffer.from(`${changes.join('\n')}\n`));
  }
  return (await import('fflate')).zipSync(Object.fromEntries(entries));
}
