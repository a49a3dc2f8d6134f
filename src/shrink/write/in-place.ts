import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { IconweldError } from '../../base/errors/errors.ts';
import { isInside, realPath } from '../../base/disk/paths.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { DiskPlan } from '../../base/disk/commit.ts';
import { fileModels, folderModel } from './permissions.ts';

/** What `shrink` wants done, by paths from the site's root. */
export interface SiteChanges {
  stages: Map<string, () => Buffer>[];
  removed: string[];
}

/** Reads only, so that a fault is found before the first write. */
export function planInPlace(root: string, { stages, removed }: SiteChanges): DiskPlan {
  /** The file's own entry, be it a link, in the folder that it really lies in. */
  const entryOf = (path: string): string => {
    const file = join(root, path);
    return join(realPath(dirname(file)), basename(file));
  };
  /** A link within the site stays a link. One that leads out, as a twin may, is replaced. */
  const placeOf = (path: string): string => {
    const place = [realPath(join(root, path)), entryOf(path)].find((one) => isInside(root, one));
    if (place !== undefined) return place;
    throw new IconweldError(
      `A link takes ${path} outside ${root}, where nothing is written. Use --out to shrink a copy.`,
    );
  };

  const modelOf = fileModels(
    root,
    stages.flatMap((stage) => [...stage.keys()]),
  );
  const going = new Set(removed);
  const writes = stages.flatMap((stage) => {
    const byPlace = new Map<string, [path: string, data: () => Buffer]>();
    for (const [path, data] of stage) {
      if (going.has(path)) continue;
      const [first, wanted] = ensure(byPlace, placeOf(path), () => [path, data] as const);
      if (wanted !== data && !wanted().equals(data()))
        throw new IconweldError(
          `${first} and ${path} are one file, through a link, but need different edits. Use --out to shrink a copy.`,
        );
    }
    return [...byPlace].map(([place, [path, data]]) => ({
      path: place,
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
