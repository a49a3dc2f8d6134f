// What a ligature font needs under the guard, besides its subset.
import type { Axes } from '../../font/subset.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import { slicePath } from '../../site/fonts/subset-name.ts';
import type { Site } from '../../site/site.ts';
import type { FontUses } from '../../site/uses/uses.ts';
import { boxFace } from '../guard/box-face.ts';
import type { Subset } from './cut-font.ts';
import { ligatureSlices } from './ligature-slices.ts';
import { ZERO_FACE } from './named/cut-slices.ts';
import type { Store } from './slices.ts';

export interface SubsetFile {
  subset: Subset;
  woff2: Buffer;
}

export interface Guarded {
  /** By the hash of a name. Without any, a missed name loads the whole font. */
  slices: { id: string; data: Buffer }[];
  /**
   * Set where the script switches on a leaner subset than the stylesheet has. That has what plain `shrink`
   * would give it, so that a page is no worse off where the script does not run.
   */
  withoutScript?: SubsetFile | 'whole';
  /** The faces that draw an empty box while a slice loads. */
  placeholderFaces: string;
}

export function likelyUses(use: FontUses): FontUses {
  return { ...use, texts: new Map([...use.texts].filter(([text]) => !use.unlikely.has(text))) };
}

export async function cutGuarded(
  site: Site,
  [{ font, path }]: IconFace[],
  { axes, isSliced, store }: { axes: Axes; isSliced: boolean; store: Store },
): Promise<Guarded> {
  const earlier = (id: string): Buffer | undefined => site.original(slicePath(path, id));
  const { onProgress } = site;
  return {
    slices: isSliced ? await ligatureSlices(font, axes, { store, earlier, onProgress }) : [],
    placeholderFaces: (await boxFace()) + ZERO_FACE,
  };
}
