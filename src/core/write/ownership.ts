import { basename } from 'node:path';
import { GENERATED_MARK } from '../../base/disk/manifest.ts';
import type { PlacedFile } from './delivery.ts';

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
