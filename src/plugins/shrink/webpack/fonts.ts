// Finds the fonts of a compilation that are inlined, are a subset's fallback, or are no longer needed.
import { posix } from 'node:path';
import type { Asset, Compilation, NormalModule } from 'webpack';
import { readIfExists } from '../../../base/disk/read-file.ts';
import { isFontPath } from '../../../site/file-kinds.ts';
import { fontStem } from '../../../site/fonts/subset-name.ts';
import { isTextAsset } from './hashed-names.ts';

/** An asset's name may have a query, which is not part of the file's path. */
export const pathOf = (name: string): string => name.replace(/[?#].*/s, '');

function isNamedIn(text: string | Buffer, { name }: Asset): boolean {
  const file = posix.basename(pathOf(name));
  return text.includes(file) || text.includes(encodeURI(file));
}

/** Whether a font file has become a data URL, which only the config's rules do. */
export function hasInlinedFont({ modules }: Compilation, sheet: Buffer | undefined): boolean {
  if (!sheet?.includes(';base64,')) return false;
  return [...modules].some((module) => {
    const path = pathOf((module as NormalModule).resource ?? '');
    const start = isFontPath(path) && readIfExists(path)?.subarray(0, 300).toString('base64');
    return start && sheet.includes(start);
  });
}

/** Every format of the fonts that were cut. `sheets` are the stylesheets before the cut. */
export function wholeFonts(compilation: Compilation, sheets: Buffer[], added: string[]): Asset[] {
  const stemOf = (path: string): string => fontStem(posix.basename(pathOf(path)));
  const stems = new Set(added.filter(isFontPath).map(stemOf));
  const files = compilation
    .getAssets()
    .filter(({ name }) => !isTextAsset(name) && !added.includes(name));
  const cut = files.filter(({ name }) => stems.has(stemOf(name)));
  const faces = sheets
    .flatMap((sheet) => String(sheet).match(/@font-face\s*\{[^}]*/gi) ?? [])
    .filter((face) => cut.some((font) => isNamedIn(face, font)));
  return files.filter((file) => faces.some((face) => isNamedIn(face, file)));
}

export function removeUnreferencedFonts(compilation: Compilation, fonts: Asset[]): void {
  const texts = compilation
    .getAssets()
    .filter(({ name }) => isTextAsset(name) && !pathOf(name).endsWith('.map'))
    .map(({ source }) => source.buffer());
  // A file that was copied may be meant for pages outside the bundle.
  for (const font of fonts)
    if (!font.info.copied && !texts.some((text) => isNamedIn(text, font)))
      compilation.deleteAsset(font.name);
}
