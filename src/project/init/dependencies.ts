import { join } from 'node:path';
import { isRecord } from '../../base/options/validate.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { decodeText } from '../../base/text/encodings.ts';

/** The packages that the app's package.json names. Empty if the file cannot be read. */
function dependenciesOf(cwd: string): string[] {
  let manifest: unknown;
  try {
    manifest = JSON.parse(decodeText(readIfExists(join(cwd, 'package.json')) ?? Buffer.from('{}')));
  } catch {
    return [];
  }
  return (isRecord(manifest) ? [manifest.dependencies, manifest.devDependencies] : [])
    .filter(isRecord)
    .flatMap((list) => Object.keys(list));
}

const BUNDLERS =
  /^(vite|webpack|@rspack\/core|next|nuxt|astro|parcel|react-scripts|@angular\/cli|@vue\/cli-service|@quasar\/app.*)$/;

export function bundlerOf(cwd: string): string | undefined {
  return dependenciesOf(cwd).find((name) => BUNDLERS.test(name));
}
