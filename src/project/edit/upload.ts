import type { Compilation } from '../../core/compile.ts';
import { commit } from '../../base/disk/commit.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import type { Draft } from '../draft.ts';

export const CLASH_CHOICES = ['ask', 'replace', 'keep'] as const;

/** The project has a file or a set of that name, with other content. */
export class UploadClash extends IconweldError {
  readonly path: string;

  constructor(path: string) {
    super(`${path} exists, with other content. Replace it, or keep both.`);
    this.path = path;
  }
}

/**
 * Writes one uploaded file into a project. It handles a name that is taken, and can undo an
 * overwrite.
 */
export class Upload {
  readonly draft: Draft;
  readonly onClash: (typeof CLASH_CHOICES)[number];
  /** The draft's last preview. */
  readonly built: Compilation | undefined;
  private readonly replaced = new Map<string, Buffer>();

  constructor(draft: Draft, onClash: Upload['onClash'] = 'keep', built?: Compilation) {
    this.draft = draft;
    this.onClash = onClash;
    this.built = built;
  }

  /** Whether to overwrite the different file at this path. Throws if the user is to be asked. */
  replaces(path: string): boolean {
    if (this.onClash === 'ask') throw new UploadClash(path);
    return this.onClash === 'replace';
  }

  /** The paths are relative to the config. */
  write(files: Iterable<readonly [string, Buffer | string]>): void {
    const writes = [...files].map(([file, data]) => {
      const path = this.draft.resolveInside(file);
      const old = readIfExists(path);
      if (old && !this.replaced.has(path)) this.replaced.set(path, old);
      return { path, like: old && path, data: () => data };
    });
    commit({ dir: this.draft.file.dir, writes });
  }

  /** Puts back the files that it wrote over. */
  undo(): void {
    if (this.replaced.size > 0) this.write(this.replaced);
  }
}
