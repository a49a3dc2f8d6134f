import { basename, join, relative, resolve, sep } from 'node:path';
import { GENERATED_MARK } from '../../emit/stylesheets/sheets.ts';
import { compareText } from '../../text.ts';
import { readIfExists } from './atomic-file.ts';
import type { PlacedFile } from './place-outputs.ts';
import { isRecord } from '../config/validate.ts';

/** The content hash of each file that iconweld wrote, by absolute path. */
export type Manifest = Map<string, string>;

export function manifestPath(outDir: string, isAddition = false): string {
  return join(outDir, isAddition ? '.iconweld-fonts.json' : '.iconweld-files.json');
}

/** A damaged manifest counts as none: then nothing is removed. */
export function readManifest(outDir: string, isAddition = false): Manifest {
  try {
    const manifest: unknown = JSON.parse(String(readIfExists(manifestPath(outDir, isAddition))));
    const files = isRecord(manifest) && isRecord(manifest.files) ? manifest.files : {};
    return new Map(
      Object.entries(files).map(([path, hash]) => [resolve(outDir, path), String(hash)]),
    );
  } catch {
    return new Map();
  }
}

export function formatManifest(outDir: string, manifest: Manifest): string {
  const entries = [...manifest]
    .map(([path, hash]) => [relative(outDir, path).replaceAll(sep, '/'), hash])
    .toSorted(([a], [b]) => compareText(a, b));
  return `${JSON.stringify({ version: 1, files: Object.fromEntries(entries) }, null, 2)}\n`;
}

/** Text that only subset-iconfont's stylesheets, metadata and gallery have, or ours. */
const SIGNATURES = [
  GENERATED_MARK,
  '"svgDataObjects"',
  '-font-normal: normal normal 1em/1',
  'github.com/dzhuang/subset-iconfont',
];

function isGenerated(content: Buffer): boolean {
  return SIGNATURES.some((signature) => content.includes(signature));
}

/**
 * Of the files in the way that the manifest does not list, those that may be somebody's own work.
 * The rest are an earlier build's whose manifest is lost, or subset-iconfont's, which this replaces.
 */
export function foreignFiles(unlisted: { file: PlacedFile; existing: Buffer }[]): string[] {
  const isOutputFolder = unlisted.some(({ existing }) => isGenerated(existing));
  return unlisted
    .filter(({ file, existing }) => {
      if (isGenerated(existing)) return false;
      if (!isOutputFolder || file.isMoved) return true;
      // An app may well have files of its own by these names, next to generated ones.
      if (basename(file.path) === 'LICENSE') return !file.data.includes(existing);
      return !['webfonts', 'css', 'scss', 'licenses'].includes(file.output);
    })
    .map(({ file }) => file.path);
}
