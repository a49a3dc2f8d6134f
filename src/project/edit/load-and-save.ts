import { isJsonFile, readDataFile } from '../../core/config/find-and-read.ts';
import { jobOfConfig } from '../../core/config/job-of-config.ts';
import { isRecord } from '../../base/options/validate.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import {
  changesBetween,
  describeChange,
  saveJsonConfig,
  type ConfigData,
  type SourceEntry,
} from './json-changes.ts';
import { dirname } from 'node:path';

/** A config file with its data, ready to be changed and saved. */
export interface EditableConfig {
  path: string;
  dir: string;
  /** Absent where the file does not exist yet. */
  bytes?: Buffer;
  data: ConfigData;
}

/** A deep copy that leaves functions and class instances as they are. */
export function copyOf<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, copyOf(item)]),
  ) as Value;
}

export async function readEditable(path: string, fallback?: ConfigData): Promise<EditableConfig> {
  const dir = dirname(path);
  const bytes = readIfExists(path);
  if (!bytes && fallback) return { path, dir, data: fallback };
  const config = await readDataFile(path);
  const specs = jobOfConfig(config, dir).sources;
  // An instance of a built-in provider becomes the equivalent plain entry.
  const sources = (config as ConfigData).sources.map((source, index): SourceEntry => {
    const { provider, icons, options } = specs[index];
    if ('provider' in source || !provider) return source;
    return { provider, ...(Array.isArray(icons) && { icons }), ...(isRecord(options) && options) };
  });
  return { path, dir, bytes, data: { ...(config as ConfigData), sources } };
}

export interface Saved {
  /** False for a config that is code: the user must make the changes. */
  written: boolean;
  changes: string[];
}

export function saveEditable({ path, bytes, data }: EditableConfig, after: ConfigData): Saved {
  const changes = changesBetween(data, after).map(describeChange);
  const written = isJsonFile(path);
  if (written && (changes.length > 0 || !bytes)) saveJsonConfig(path, bytes, data, after);
  return { written, changes };
}
