// The last stage. In: a site with all its edits. Out: the files to write, with all that depends on their bytes, in
// an order that leaves a site that draws after any one of them.
import { posix } from 'node:path';
import type { Site } from '../../site/site.ts';
import type { Survey } from '../../site/survey.ts';
import { JOURNAL_FILE } from '../earlier/journal.ts';
import type { ReadSite } from '../analyse/read-site.ts';
import { PRUNED_FILE } from '../edit/prune.ts';
import { updateIntegrity } from './integrity.ts';
import { newHashesOf, withInterimHashes } from './interim-hashes.ts';
import { updateManifests } from './manifests.ts';
import type { Precaching } from './precache/list.ts';
import { updatePrecaches } from './precache/precache.ts';
import { moveSourceMaps } from './source-maps.ts';
import { staleTwins, twinsOf, type Content } from './twins.ts';

export type Stage = Map<string, Content>;

/** What the edit stage has put into the site. */
export interface NewFiles extends Pick<Precaching, 'companions' | 'fonts'> {
  /** Every stylesheet and font that carries our work, also where this run did not change it: a killed run may have left its page or twin behind. */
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
  const unnamed = earlier.tidy(survey, hasServer);
  const removed = [...unnamed, ...earlier.writeJournal(work.created, unnamed)];

  const changed = site.changed();
  const interimPages = interimPagesOf(survey, changed);
  const [added, movedMaps, sheets, pages, lists, records]: Stage[] = Array.from(
    { length: 6 },
    () => new Map(),
  );
  const stageOf = (path: string): Stage => {
    if (!site.isOnDisk(path)) return added;
    if (path === PRUNED_FILE || path === JOURNAL_FILE) return records;
    if (survey.pages.has(path)) return pages;
    if (maps.has(path)) return movedMaps;
    return survey.isStylesheet(path) || site.added.has(path) ? sheets : lists;
  };
  for (const path of [...changed, ...interimPages.keys()])
    stageOf(path).set(path, () => site.bytes(path));
  for (const path of records.keys()) added.set(path, () => earlier.interim(path));

  const replaced = [...sheets.keys(), ...pages.keys(), ...lists.keys()];
  const otherTwins = replaced.map((path) => `${path}.zst`).filter((twin) => site.has(twin));
  site.notices.warn({ code: 'stale-twins', files: otherTwins });

  // A file comes after its twins, so that a second run still finds it unchanged and makes them again.
  const withTwins = (stage: Stage, isInterim = false): [string, Content][] =>
    [...stage].flatMap((file) => [
      ...twinsOf(site, file, isInterim, (twin) => earlier.originalTwin(twin)),
      file,
    ]);
  const mended = [...new Set([...ours, ...earlier.filesWithTwins()])].flatMap((path) =>
    changed.has(path) ? [] : staleTwins(site, path, (twin) => earlier.originalTwin(twin)),
  );
  const isOfPage = ([twin]: [string, Content]): boolean => survey.pages.has(twin.slice(0, -3));
  const rules = twinsOfRules(site, work.companions);
  const stages = [
    [...rules.missing, ...withTwins(added)],
    withTwins(interimPages, true),
    [...withTwins(movedMaps), ...mended.filter((twin) => !isOfPage(twin)), ...withTwins(sheets)],
    [...mended.filter(isOfPage), ...withTwins(pages), ...withTwins(lists), ...records],
  ];
  return {
    stages: stages.flatMap((files) => (files.length > 0 ? [new Map(files)] : [])),
    removed: [...removed, ...rules.unneeded],
    precached,
  };
}

/** The pages as they must stand while their stylesheets are replaced. */
function interimPagesOf(survey: Survey, changed: ReadonlySet<string>): Stage {
  const { site } = survey;
  const newHashes = newHashesOf(
    [...changed].flatMap((path) => {
      const old = survey.isStylesheet(path) ? site.original(path) : undefined;
      return old ? { old, fresh: site.bytes(path) } : [];
    }),
  );
  const interim: Stage = new Map();
  for (const path of newHashes.size > 0 ? changed : []) {
    if (!survey.pages.has(path) || !survey.mayHave(path, 'hash')) continue;
    const onDisk = site.originalText(path);
    if (withInterimHashes(onDisk, newHashes) === onDisk) continue;
    interim.set(path, () =>
      site.encode(path, withInterimHashes(site.originalText(path), newHashes)),
    );
  }
  return interim;
}

const TWIN_OF_RULES = /\.iw-[\da-f]{8}\.css\.(gz|br)$/;

/** A server that sends twins may compress nothing itself, so the guard's rules get those of their stylesheet. */
function twinsOfRules(
  site: Site,
  companions: NewFiles['companions'],
): { missing: [string, Content][]; unneeded: string[] } {
  const missing = [...companions].flatMap(([sheet, [rules]]) =>
    twinsOf(site, [sheet, () => site.bytes(rules)], false, () => undefined)
      .map(([twin, content]): [string, Content] => [rules + posix.extname(twin), content])
      .filter(([twin]) => TWIN_OF_RULES.test(twin) && !site.has(twin)),
  );
  const unneeded = site.files.paths.filter(
    (path) =>
      TWIN_OF_RULES.test(path) && !site.added.has(path.slice(0, -3)) && !site.whyReadOnly(path),
  );
  return { missing, unneeded };
}
