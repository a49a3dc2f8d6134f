// The last stage. Updates the hashes, source maps and compressed copies of the edited files, and
// orders the writes so that the site's icons draw even if the run is killed between two of them.
import type { Survey } from '../../site/survey.ts';
import { cleanUp } from '../earlier/clean-up.ts';
import { JOURNAL_FILE } from '../earlier/journal.ts';
import { interimRecord, writeJournal } from '../earlier/next-journal.ts';
import type { ReadSite } from '../analyse/read-site.ts';
import { PRUNED_FILE } from '../edit/prune.ts';
import { updateIntegrity } from './integrity.ts';
import { newHashesOf, withInterimHashes } from './interim-hashes.ts';
import { updateManifests } from './manifests.ts';
import type { Precaching } from './precache/list.ts';
import { updatePrecaches } from './precache/precache.ts';
import { moveSourceMaps } from './source-maps.ts';
import { staleCompressedCopies, compressedCopiesOf, type Content } from './compressed-copies.ts';

type Stage = Map<string, Content>;

/** What the edit stage has put into the site. */
export interface NewFiles extends Pick<Precaching, 'companions' | 'fonts'> {
  /**
   * Every stylesheet and font that iconweld has edited or made, in this run or an earlier one.
   * A killed run may have left its page or compressed copy out of date.
   */
  ours: ReadonlySet<string>;
  /** The files that were moved or fetched into the site. */
  created: string[];
}

export interface Delivery {
  /** To be written in this order, and before any file is removed. */
  stages: Stage[];
  removed: string[];
  /** The fonts that a service worker still fetches whole, each with its list. */
  precached: Map<string, string>;
}

export function deliver({ survey, earlier, scanned }: ReadSite, work: NewFiles): Delivery {
  const { site } = survey;
  const { ours } = work;
  const hasServer = scanned.length > 0 || !survey.isWhollyStatic;
  const maps = moveSourceMaps(survey, earlier);
  const queries = updateIntegrity(survey, ours);
  const precached = updatePrecaches(survey, {
    ...work,
    queries,
    mayBeStale: earlier.staleHashFinder(survey),
  });
  updateManifests(site, earlier.marked);
  const unreferenced = cleanUp(survey, earlier, hasServer);
  const removed = [...unreferenced, ...writeJournal(site, earlier, work.created, unreferenced)];

  const changed = site.changed();
  const interimPages = interimPagesOf(survey, changed);
  const added: Stage = new Map();
  const movedMaps: Stage = new Map();
  const sheets: Stage = new Map();
  const pages: Stage = new Map();
  const lists: Stage = new Map();
  const records: Stage = new Map();

  const stageOf = (path: string): Stage => {
    if (!site.isOnDisk(path)) return added;
    if (path === PRUNED_FILE || path === JOURNAL_FILE) return records;
    if (survey.pages.has(path)) return pages;
    if (maps.has(path)) return movedMaps;
    return survey.isStylesheet(path) || site.added.has(path) ? sheets : lists;
  };
  for (const path of [...changed, ...interimPages.keys()])
    stageOf(path).set(path, () => site.bytes(path));
  for (const path of records.keys()) added.set(path, () => interimRecord(site, path));

  const replaced = [...sheets.keys(), ...pages.keys(), ...lists.keys()];
  const zstdCopies = replaced.map((path) => `${path}.zst`).filter((copy) => site.has(copy));
  site.notices.warn({ code: 'stale-twins', files: zstdCopies });

  // A file is written after its compressed copies, so that the run after a killed one redoes both.
  const withCompressedCopies = (stage: Stage, isInterim = false): [string, Content][] =>
    [...stage].flatMap((file) => [
      ...compressedCopiesOf(site, file, isInterim, (copy) => earlier.originalCompressedCopy(copy)),
      file,
    ]);
  const recompressed = [...new Set([...ours, ...earlier.filesWithCompressedCopies()])].flatMap(
    (path) =>
      changed.has(path)
        ? []
        : staleCompressedCopies(site, path, (copy) => earlier.originalCompressedCopy(copy)),
  );
  const isOfPage = ([copy]: [string, Content]): boolean => survey.pages.has(copy.slice(0, -3));
  const stages = [
    withCompressedCopies(added),
    withCompressedCopies(interimPages, true),
    [
      ...withCompressedCopies(movedMaps),
      ...recompressed.filter((copy) => !isOfPage(copy)),
      ...withCompressedCopies(sheets),
    ],
    [
      ...recompressed.filter(isOfPage),
      ...withCompressedCopies(pages),
      ...withCompressedCopies(lists),
      ...records,
    ],
  ];
  return {
    stages: stages.flatMap((files) => (files.length > 0 ? [new Map(files)] : [])),
    removed,
    precached,
  };
}

/** Versions of the pages that accept both the old and the new hash of each replaced stylesheet. */
function interimPagesOf(survey: Survey, changed: ReadonlySet<string>): Stage {
  const { site } = survey;
  const newHashes = newHashesOf(
    [...changed].flatMap((path) => {
      const old = survey.isStylesheet(path) ? site.original(path) : undefined;
      return old ? { old, fresh: site.bytes(path) } : [];
    }),
  );
  const interim: Stage = new Map();
  if (newHashes.size === 0) return interim;
  for (const path of changed) {
    if (!survey.pages.has(path) || !survey.mayHave(path, 'hash')) continue;
    const onDisk = site.originalText(path);
    if (withInterimHashes(onDisk, newHashes) === onDisk) continue;
    interim.set(path, () =>
      site.encode(path, withInterimHashes(site.originalText(path), newHashes)),
    );
  }
  return interim;
}
