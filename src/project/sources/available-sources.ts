import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Cache } from '../../base/cache/cache.ts';
import { jobOfConfig } from '../../core/config/job-of-config.ts';
import { isRecord } from '../../base/options/validate.ts';
import { contextOf, openSources, type OpenSource } from '../../core/select/open-sources.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { isDirectory } from '../../base/disk/paths.ts';
import { installedProviders, PACKAGES } from '../../providers/registry.ts';
import type { SourceEntry } from '../edit/json-changes.ts';

/** A source that icons can be picked from. Its handle is the `fa` of `fa:clock`. */
export interface AvailableSource extends OpenSource {
  handle: string;
  /** Its place in the config's `sources`, or -1 for a package that is only installed. */
  index: number;
}

function iconifySets(dir: string): string[] {
  const scope = join(dir, 'node_modules/@iconify-json');
  return [
    ...(isDirectory(scope) ? readdirSync(scope) : []),
    ...(dirname(dir) === dir ? [] : iconifySets(dirname(dir))),
  ];
}

/** A config entry for each icon package that the project has. */
export function installedSources(cwd: string): SourceEntry[] {
  const sets = [...new Set(iconifySets(cwd))].filter((set) => /^[a-z]/.test(set)).toSorted();
  return [
    ...installedProviders(cwd).map((provider) => ({ provider })),
    ...sets.map((set) => ({ provider: 'iconify', set })),
  ];
}

/** `fa`, `svg`, or for Iconify the set: `lucide`, but `iconify-mdi` where a provider has that name. */
export function handleOf({ provider, set }: SourceEntry): string {
  if (provider !== 'iconify') return provider;
  const name = String(set).replace('@iconify-json/', '');
  return [...Object.keys(PACKAGES), 'svg', 'font'].includes(name) ? `iconify-${name}` : name;
}

/**
 * Opens the config's sources, then the other installed packages. A source that fails to open gives
 * a warning.
 */
export async function openAvailableSources(
  config: unknown,
  cwd: string,
  warn: (message: string) => void,
  withInstalled = true,
): Promise<AvailableSource[]> {
  const configured =
    isRecord(config) && Array.isArray(config.sources) ? (config.sources as unknown[]) : [];
  const {
    sources: specs,
    options,
    outDir,
  } = jobOfConfig({ ...(isRecord(config) && config), sources: configured }, cwd);
  const entries = specs.map(({ provider = 'custom', options: own }): SourceEntry => ({
    ...(isRecord(own) && own),
    provider,
  }));
  const others = (withInstalled ? installedSources(cwd) : []).filter(
    (entry) => !entries.some((one) => handleOf(one) === handleOf(entry)),
  );
  const all = [...specs, ...jobOfConfig({ sources: others }, cwd).sources];
  const cache = new Cache(options.cache ? { cwd, name: 'catalogues' } : undefined);
  const availableSources: AvailableSource[] = [];
  for (const [index, spec] of all.entries()) {
    try {
      const [source] = await openSources([spec], options, contextOf({ cwd, outDir }, cache, warn));
      availableSources.push({
        ...source,
        handle: handleOf([...entries, ...others][index]),
        index: index < specs.length ? index : -1,
      });
    } catch (error) {
      if (!(error instanceof IconweldError)) throw error;
      warn(error.message);
    }
  }
  cache.save();
  return availableSources;
}
