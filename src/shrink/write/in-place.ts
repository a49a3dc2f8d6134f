import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { IconweldError } from '../../base/errors/errors.ts';
import { isInside, realPath } from '../../base/disk/paths.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { DiskPlan } from '../../base/disk/commit.ts';
import { fileModels, folderModel } from './permissions.ts';

/** The changes that `shrink` wants, with paths relative to the site's root. */
export interface SiteChanges {
  stages: Map<string, () => Buffer>[];
  removed: string[];
}

/** Writes nothing, so that any problem is found before the first write. */
export function planInPlace(root: string, { stages, removed }: SiteChanges): DiskPlan {
  /** The file's path with links resolved in its folders, but not in the file itself. */
  const entryOf = (path: string): string => {
    const file = join(root, path);
    return join(realPath(dirname(file)), basename(file));
  };
  /**
   * Where to write. A link within the site is followed. A link that leads outside, as a compressed
   * copy's may, is replaced.
   */
  const destinationOf = (path: string): string => {
    const destination = [realPath(join(root, path)), entryOf(path)].find((one) =>
      isInside(root, one),
    );
    if (destination !== undefined) return destination;
    throw new IconweldError(
      `A link takes ${path} outside ${root}, where nothing is written. Use --out to shrink a copy.`,
    );
  };

  const modelOf = fileModels(
    root,
    stages.flatMap((stage) => [...stage.keys()]),
  );
  const toRemove = new Set(removed);
  const writes = stages.flatMap((stage) => {
    const byDestination = new Map<string, [path: string, data: () => Buffer]>();
    for (const [path, data] of stage) {
      if (toRemove.has(path)) continue;
      const [first, wanted] = ensure(
        byDestination,
        destinationOf(path),
        () => [path, data] as const,
      );
      if (wanted !== data && !wanted().equals(data()))
        throw new IconweldError(
          `${first} and ${path} are one file, through a link, but need different edits. Use --out to shrink a copy.`,
        );
    }
    return [...byDestination].map(([destination, [path, data]]) => ({
      path: destination,
      like: modelOf(path),
      data,
    }));
  });
  const written = new Set(writes.map(({ path }) => path));
  const removals = [...new Set(removed.map(entryOf))].filter(
    (path) => isInside(root, path) && existsSync(path) && !written.has(path),
  );
  return { dir: root, folderLike: folderModel, writes, removals };
}
