import type { OutputName } from '../emit/choices.ts';

export interface PlacedFile {
  output: OutputName | 'template';
  /** The option `paths` moved the file, perhaps among the user's own files. */
  isMoved?: boolean;
  /** The file belongs to one of the `outputPackages`. */
  ofPackage?: boolean;
  /** An absolute path. */
  path: string;
  data: Buffer;
}

/** Everything that a build writes to disk. */
export interface Delivery {
  outDir: string;
  /** The folders that the user named. Nothing outside them is written or removed. */
  roots: string[];
  files: PlacedFile[];
  /** The files are added to the folder, and files that were added earlier are kept. */
  isAddition?: boolean;
  /** The folder belongs to iconweld, so any file in it may be overwritten. */
  ownsFolder?: boolean;
}
