import type { OutputName } from '../emit/choices.ts';

export interface PlacedFile {
  output: OutputName | 'template';
  /** `paths` sent it among the user's own files. */
  isMoved?: boolean;
  /** One of `outputPackages`. */
  ofPackage?: boolean;
  /** Absolute. */
  path: string;
  data: Buffer;
}

/** All that a build puts on disk. */
export interface Delivery {
  outDir: string;
  /** The folders that the user named. Nothing outside them is written or removed. */
  roots: string[];
  files: PlacedFile[];
  /** It joins earlier additions to the folder, and makes none of them stale. */
  isAddition?: boolean;
  /** The folder is iconweld's own, so that no file in it is somebody else's. */
  ownsFolder?: boolean;
}
