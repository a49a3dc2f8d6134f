// A service worker keeps serving an old file, or rejects the new one, unless its precache manifest
// is updated.
import { posix } from 'node:path';
import type { NamedText } from '../../../base/text/source-text.ts';
import { isScriptPath } from '../../../site/file-kinds.ts';
import { mentionsOf } from '../../../site/mentions.ts';
import type { Survey } from '../../../site/survey.ts';
import { updateAngular } from './angular.ts';
import { PrecacheList, type Precaching } from './list.ts';
import { isWorker, updateWorkbox } from './workbox.ts';

const isAngularList = (path: string): boolean => posix.basename(path) === 'ngsw.json';

/**
 * Returns the subsetted fonts that a worker still precaches whole, each with its manifest's path.
 */
export function updatePrecaches(survey: Survey, work: Precaching): Map<string, string> {
  const { site } = survey;
  const whole = new Map<string, string>();
  for (const { path, text } of site.texts((one) => isScriptPath(one) || isAngularList(one))) {
    if (!isAngularList(path) && !isWorker(text)) continue;
    const list = new PrecacheList(survey, path, work);
    const update = isAngularList(path) ? updateAngular : updateWorkbox;
    const { edits, fetched, stale } = update(list, text);
    const isWritable = edits.length === 0 || !site.whyReadOnly(path);
    if (isWritable) site.edit(path, edits);
    const file = isWritable ? stale : fetched.find((one) => list.mayBeStale(one));
    if (file !== undefined) site.notices.warn({ code: 'stale-precache', list: path, file });
    for (const font of fetched) if (work.fonts.has(font)) whole.set(font, path);
  }
  return whole;
}

/** Those of these files that a service worker's script or list names. */
export function heldOffline({ site }: Survey, paths: string[]): Set<string> {
  const lists: NamedText[] = [];
  for (const file of site.texts((one) => isScriptPath(one) || isAngularList(one)))
    if (isAngularList(file.path) || isWorker(file.text)) lists.push(file);
  const names = mentionsOf(
    paths.map((path) => posix.basename(path)),
    lists,
  );
  return new Set(paths.filter((path) => names.has(posix.basename(path))));
}
