import type { BrowserContext } from 'playwright-core';
import { isDirectory } from '../../base/disk/paths.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { decodeText } from '../../base/text/encodings.ts';

/** Cookies and local storage, as Playwright saves them. */
export type Login = Awaited<ReturnType<BrowserContext['storageState']>>;

export function readLogin(file: string): Login {
  const fault = (what: string): ConfigError =>
    new ConfigError(
      `--storage-state names ${file}, which ${what}. Save a login with: npx playwright-core open --save-storage=${file} URL`,
    );
  const bytes = isDirectory(file) ? undefined : readIfExists(file);
  if (!bytes) throw fault('is no file');
  let saved: Partial<Login> | null;
  try {
    saved = JSON.parse(decodeText(bytes)) as Partial<Login> | null;
  } catch {
    // The parser's message would quote the file, which holds secrets.
    throw fault('is not JSON');
  }
  const { cookies = [], origins = [] } = saved ?? {};
  if (!(saved?.cookies ?? saved?.origins) || !Array.isArray(cookies) || !Array.isArray(origins))
    throw fault('has no list of "cookies" or "origins"');
  return { cookies, origins };
}
