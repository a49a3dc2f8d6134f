// Converts another tool's config, and keeps its names, prefix and code points. Each tool has a file
// in `tools`.
import { dirname, join } from 'node:path';
import { readIfExists } from '../../base/disk/read-file.ts';
import { readDataFile } from '../../core/config/find-and-read.ts';
import { isRecord } from '../../base/options/validate.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { fromIconSet, type IconSet } from './tools/icon-set.ts';
import { fromFabric, isFabric } from './tools/fabric.ts';
import { fromFantasticon } from './tools/fantasticon.ts';
import { isFontello, readFontello } from './tools/fontello.ts';
import { isIcoMoon, readIcoMoon } from './tools/icomoon.ts';
import { isNewIcoMoon, readNewIcoMoon } from './tools/icomoon-new-app.ts';
import type { Imported } from './tools/imported.ts';

/**
 * Reads the JSON of IcoMoon or Fontello, which holds the drawings. `dir` has the other downloaded
 * files, except a `stylesheet` that is given.
 */
export async function readIconSet(
  data: unknown,
  label: string,
  dir: string,
  stylesheet?: Buffer,
): Promise<IconSet | undefined> {
  if (!isRecord(data)) return undefined;
  if (isIcoMoon(data))
    return readIcoMoon(data, label, stylesheet ?? readIfExists(join(dir, 'style.css')));
  if (isNewIcoMoon(data)) return readNewIcoMoon(data, label);
  return isFontello(data) ? readFontello(data, label, dir) : undefined;
}

export async function importConfig(path: string, cwd: string): Promise<Imported> {
  const data = await readDataFile(path);
  const set = await readIconSet(data, path, dirname(path));
  if (set) return fromIconSet(set, cwd);
  if (isRecord(data) && isFabric(data)) return fromFabric(data, path, cwd);
  if (isRecord(data) && 'inputDir' in data) return fromFantasticon(data, path, cwd);
  throw new ConfigError(
    `${path} is not a fantasticon config (with "inputDir"), IcoMoon's selection.json or .icomoon.json, Fontello's config.json or a Fabric icon subset. Name one of those.`,
  );
}
