// ASP.NET publishes a manifest beside wwwroot, and serves only what that lists, at the listed length.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import * as v from 'valibot';
import { decodeText } from '../base/text/encodings.ts';
import { ensure } from '../base/timing/compute-once.ts';

const MANIFEST_NAME = /\.staticwebassets\.endpoints\.json$/i;
const manifestSchema = v.object({ Endpoints: v.array(v.object({ AssetFile: v.string() })) });

/** Returns a function that gives the name of the manifest that lists a file. */
export function endpointsFinder(): (file: string) => string | undefined {
  const known = new Map<string, Map<string, string>>();
  return (file) => {
    const folders = foldersAbove(file);
    const index = folders.findIndex((folder) => basename(folder).toLowerCase() === 'wwwroot');
    if (index < 0) return undefined;
    const asset = relative(folders[index], file).replaceAll('\\', '/');
    return folders
      .slice(index + 1)
      .map((folder) => ensure(known, folder, () => assetsListedIn(folder)).get(asset))
      .find((manifest) => manifest !== undefined);
  };
}

function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

function assetsListedIn(folder: string): Map<string, string> {
  const assets = new Map<string, string>();
  try {
    for (const name of readdirSync(folder).filter((one) => MANIFEST_NAME.test(one))) {
      const data: unknown = JSON.parse(decodeText(readFileSync(join(folder, name))));
      for (const { AssetFile } of v.is(manifestSchema, data) ? data.Endpoints : [])
        assets.set(AssetFile, name);
    }
  } catch {
    // A parent folder may be unreadable, and a server would not start with a damaged manifest.
  }
  return assets;
}
