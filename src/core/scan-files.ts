import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { GENERATED_MARK } from '../emit/sheets.ts';
import { codeOf, IconweldError, messageOf } from '../errors.ts';
import { findFiles, shownPath, splitGlob } from '../globs.ts';
import { input } from '../inputs.ts';
import type { ProviderContext } from '../providers/contract.ts';
import { formatBytes } from '../figures.ts';
import { decodeText, utf16Encoding } from '../text.ts';
import { readManifest } from './ownership.ts';

const MAX_SCANNED_BYTES = 32e6;

/** Most source files fit, and then take one read and no allocation. */
const head = Buffer.allocUnsafe(1 << 17);

/** Undefined for a binary file, or one that has just been deleted. */
function readText(path: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(input(path), 'r');
    const bytes = head.subarray(0, readSync(descriptor, head, 0, head.length, 0));
    if (bytes.subarray(0, 4096).includes(0) && !utf16Encoding(bytes)) return undefined;
    if (bytes.length < head.length) return decodeText(bytes);
    const { size } = fstatSync(descriptor);
    if (size > MAX_SCANNED_BYTES) {
      throw new Error(
        `it has ${formatBytes(size)}, over the limit of ${formatBytes(MAX_SCANNED_BYTES)}`,
      );
    }
    return decodeText(readFileSync(descriptor));
  } catch (cause) {
    if (codeOf(cause) === 'ENOENT') return undefined;
    throw new IconweldError(
      `Cannot scan ${path}: ${messageOf(cause)}. Leave it out with a glob that starts with "!".`,
      { cause },
    );
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

type Context = Pick<ProviderContext, 'cwd' | 'outDir' | 'warn' | 'watch'>;

/** Passes each text file that the globs name to `visit`, less iconweld's own output and config. */
export async function eachScannedFile(
  globs: string[],
  context: Context,
  visit: (file: string, text: string) => void,
): Promise<void> {
  const { cwd, outDir } = context;
  for (const glob of globs) {
    if (!glob.startsWith('!')) context.watch(splitGlob(glob, cwd).base);
  }
  const matches = await findFiles(globs, { cwd, skip: outDir ? [outDir] : [] });
  if (matches.length === 0)
    context.warn(`"scan" matches no file: ${globs.join(', ')} in ${resolve(cwd)}.`);
  const written = new Map(outDir ? [...readManifest(outDir), ...readManifest(outDir, true)] : []);
  for (const { path } of matches) {
    if (
      written.has(path) ||
      /iconweld\.config\.\w+$|\.map$|(-lock\.(json|yaml)|\.lock)$/.test(path)
    )
      continue;
    const text = readText(path);
    if (text !== undefined && !text.slice(0, 300).includes(GENERATED_MARK))
      visit(shownPath(cwd, path), text);
  }
}
