// In: a site's files. Out: subsets of its icon fonts and the edited files, in the order in which to
// write them. Nothing here changes the disk.
import { posix } from 'node:path';
import type { FontReader } from '../font/reader.ts';
import type { Axes } from '../font/subset.ts';
import { readAsset } from '../base/runtime/own-package.ts';
import { Policies } from '../site/policies.ts';
import { CssEstimate, savingsOf } from './report/estimate.ts';
import type { Store } from './cut/slices.ts';
import { Guard } from './guard/guard.ts';
import { reachOf } from './guard/reach.ts';
import { GUARD_FILE } from './guard/tags.ts';
import type { Notices, Reason } from '../site/notices/notices.ts';
import { findFaces, FontShelf } from '../site/fonts/find-faces.ts';
import type { Sheet } from '../site/sheet.ts';
import { Site, type OnProgress, type SiteFiles } from '../site/site.ts';
import { Survey } from '../site/survey.ts';
import type { NamedText } from '../base/text/source-text.ts';
import { ensure, once } from '../base/timing/compute-once.ts';
import { keptBy, savedIcons } from '../site/uses/keep.ts';
import { findUses } from '../site/uses/uses.ts';
import { deliver, type Stage } from './deliver/deliver.ts';
import { PinnedHashes } from './deliver/pinned-hashes.ts';
import { EarlierRuns } from './earlier/restore.ts';
import { giveOwnFiles, type Download } from './analyse/own-files.ts';
import { preloadEdits } from './edit/preloads.ts';
import { addFonts, editSheets } from './edit/sheets.ts';
import * as findings from './report/findings.ts';
import { subsetPath } from '../site/fonts/subset-name.ts';
import { cutFonts, type Cut } from './cut/cut.ts';
import type { Savings } from './report/savings.ts';
import { warnOfUnknownClasses } from './analyse/unknown-classes.ts';

export interface ShrinkRequest {
  files: SiteFiles;
  /** Texts from elsewhere that use icons too, such as a server's templates. */
  scanned?: NamedText[];
  /** The app's own files, in which a class that looks like an icon's should be one. */
  proofread?: NamedText[];
  /** URLs on the hosts that serve the site, such as a bundler's public path. */
  ownUrls?: string[];
  keep?: string[];
  /** Whether a file's words are to count for nothing. */
  isExcluded?(path: string): boolean;
  prune?: boolean;
  slices?: boolean;
  axes?: Axes;
  /** Who adds the guard's script to the pages: this run, or a bundler. */
  guard?: 'site' | 'bundle';
  store?: Store;
  /** Whether a changed stylesheet will get a new hash in its name. */
  namesFollow?: boolean;
  /** Whether the fonts in a stylesheet's data URLs must stay there. */
  keepsInline?(sheet: string): boolean;
  /** Stylesheets that are cut apart from this run, and are only read. */
  cutApart?: ReadonlySet<string>;
  /** Only takes the work of earlier runs out. */
  undo?: boolean;
  download?: Download;
  onProgress?: OnProgress;
}

export interface Shrunk {
  /** To be written in this order, and before any file is removed. */
  stages: Stage[];
  removed: string[];
  savings: Savings;
  /** The whole font of each of `savings.fonts`. */
  readers: FontReader[];
  notices: Notices;
}

export async function shrink(
  request: ShrinkRequest,
  uncut: ReadonlyMap<string, Reason> = new Map(),
): Promise<Shrunk> {
  const { scanned = [], ownUrls, keep = [], isExcluded, prune = false, download } = request;
  const { slices = true, axes = {}, store = { through: (_, compute) => compute() } } = request;
  const site = new Site(request.files, request.onProgress);
  const { undo = false } = request;
  const earlier = new EarlierRuns(site, undo);
  const shelf = new FontShelf();

  let survey = new Survey(site, { ownUrls, restore: earlier.restore });
  earlier.restoreOthers(survey);
  let whyUneditable = obstaclesIn(survey, scanned, earlier, request.cutApart);
  const whyUnmovable = (sheet: Sheet): Reason | undefined =>
    whyUneditable(sheet) ?? (request.keepsInline?.(sheet.path) ? { code: 'inlined' } : undefined);
  const policies = new Policies(survey, scanned);
  const isBundled = request.keepsInline !== undefined;
  const own = undo
    ? undefined
    : await giveOwnFiles({
        survey,
        shelf,
        whyUneditable: whyUnmovable,
        policies,
        download,
        isBundled,
        uncut,
      });
  if (own?.hasEdited) {
    survey = new Survey(site, { ownUrls });
    whyUneditable = obstaclesIn(survey, scanned, earlier, request.cutApart);
  }
  const created = [...site.added.keys()];
  if (!undo) {
    findings.noteOtherIcons(survey, download !== undefined);
    await findings.noteLooseFonts(survey, scanned, shelf);
  }

  for (const sheet of survey.sheets) {
    const reason = earlier.marked.has(sheet.path) && whyUneditable(sheet);
    if (reason && reason.code === 'original-gone') site.notices.leaveAlone(reason.font, reason);
  }
  const faces = await findFaces(survey, shelf);
  const fonts = [...new Set(faces.icons.map(({ font }) => font))];
  const kept = keptBy(
    [...keep, ...scanned.flatMap(({ text }) => savedIcons(text) ?? [])],
    fonts,
    survey.sets,
    site.notices,
  );
  const reach = reachOf(survey, faces.icons, policies);
  const guarded = new Set(request.guard ? reach.fonts : []);
  const isGuarded = fonts.every((font) => font.ligatures.size === 0 || guarded.has(font));
  const uses = findUses({ survey, faces, scanned, kept, prune, isGuarded, isExcluded });
  const cuts = undo
    ? []
    : await cutFonts({
        survey,
        faces: faces.icons,
        uses,
        prune,
        slices,
        axes,
        guarded,
        store,
        whyUneditable,
      });
  // A font with no subset stays in its data URL, which is only known now.
  const inVain = (own?.moved ?? [])
    .filter((path) => !cuts.some((cut) => cut.faces.some((face) => face.path === path)))
    .map((path): [string, Reason] => [
      posix.basename(path),
      site.notices.leftAlone.get(path) ?? { code: 'unused' },
    ]);
  if (inVain.length > 0) return shrink(request, new Map([...uncut, ...inVain]));
  const guard = new Guard(survey, reach, uses, scanned);
  const css = new CssEstimate(survey, cuts, scanned, (sheet) =>
    request.guard || prune ? undefined : guard.preview(sheet)?.edits,
  );

  // Taking an earlier run's work out would break a hash that was made since, as much as an edit.
  const frozen = survey.sheets.filter(
    (sheet) => earlier.marked.has(sheet.path) && whyUneditable(sheet),
  );
  for (const sheet of undo ? frozen : [])
    site.notices.leaveAlone(sheet.path, whyUneditable(sheet) as Reason);
  const edited = editSheets({
    survey,
    cuts,
    uses,
    prune,
    mayGoStale: !request.namesFollow,
    record: earlier.record,
    whyUneditable,
    guard: request.guard && guard,
    onEdit: (sheet, edits) => css.measure(sheet, edits),
  });
  for (const { path } of frozen) site.revert(path);
  const subsets = addFonts(site, cuts);
  const fontFiles = [...new Map(faces.icons.map((face) => [face.path, face])).values()].filter(
    ({ sheet }) => !frozen.includes(sheet),
  );
  for (const path of fontFiles.length > 0 ? survey.pages.keys() : []) {
    const edits = preloadEdits(survey, path, fontFiles, subsets);
    if (edits.length > 0 && !survey.whyUneditable(path)) site.edit(path, edits);
  }
  const script = Buffer.from(readAsset('dist/guard.js'));
  // A stylesheet that stays as an earlier run left it still counts on the guard.
  const stillGuarded = survey.sheets.filter(
    ({ path, isInline }) =>
      !isInline &&
      site.isOnDisk(GUARD_FILE) &&
      !edited.has(path) &&
      site.text(path).includes('.iw-guard-'),
  );
  const needing = new Set([
    ...(request.guard === 'site' ? guard.sheets(cuts) : []),
    ...stillGuarded,
  ]);
  const guardedPages = guard.addTo(needing, script);
  const { stages, removed, precached } = deliver(survey, {
    earlier,
    created,
    hasServer: scanned.length > 0 || !survey.isWhollyStatic,
    ours: new Set([...edited, ...site.added.keys()]),
    fonts: new Set(subsets.keys()),
    companions: companionsOf(cuts, guard, site.added.has(GUARD_FILE)),
  });

  for (const [font, list] of precached) site.notices.warn({ code: 'precached-whole', font, list });
  site.notices.warn({ code: 'edited-programs', files: earlier.editedPrograms });
  findings.warnOfLostSheets(survey, faces, scanned.length > 0);
  findings.warnOfLists(survey, uses, cuts, prune);
  if (request.guard) site.notices.warn({ code: 'guard-blocked', files: [...reach.obstacles] });
  for (const tag of Object.keys(axes))
    if (!fonts.some(({ inventory }) => tag in inventory.axes))
      site.notices.warn({ code: 'unknown-axis', tag });
  findings.warnOfWholeFonts(survey, cuts, new Set(precached.values()));
  warnOfUnknownClasses(survey, fonts, request.proofread ?? []);
  findings.warnOfCanvases(survey, scanned, cuts);
  if (!request.namesFollow) findings.warnOfStaleCaches(survey, cuts);

  const savings = savingsOf({ survey, cuts, css, guard, script, guardedPages, precached });
  return {
    stages,
    removed,
    savings,
    readers: cuts.map((cut) => cut.faces[0].font.reader),
    notices: site.notices,
  };
}

/** What a service worker must have beside each font or stylesheet, for its icons to draw offline as they did. */
function companionsOf(cuts: Cut[], guard: Guard, hasScript: boolean): Map<string, string[]> {
  const companions = new Map<string, string[]>();
  for (const { faces, subset } of cuts)
    for (const path of new Set(faces.map((face) => face.path)))
      companions.set(path, [subsetPath(path, subset.data)]);
  for (const sheet of guard.sheets(cuts))
    companions.set(
      sheet.path,
      [guard.rules.get(sheet)?.path ?? [], hasScript ? GUARD_FILE : []].flat(),
    );
  return companions;
}

function obstaclesIn(
  survey: Survey,
  scanned: NamedText[],
  earlier: EarlierRuns,
  cutApart: ReadonlySet<string> | undefined,
): (sheet: Sheet) => Reason | undefined {
  const { site } = survey;
  const pins = once(() => new PinnedHashes(survey, scanned));
  const known = new Map<Sheet, Reason | undefined>();
  const obstacleTo = (sheet: Sheet): Reason | undefined => {
    const { path } = sheet;
    if (cutApart?.has(path)) return { code: 'already-cut' };
    // Only `undo` edits a program, to take out what an earlier release put there.
    if (survey.isProgram(path) && !earlier.isUndo) return { code: 'in-template', path };
    const gone = earlier.goneFont(survey, sheet);
    if (gone) return { code: 'original-gone', font: gone, sheet: path };
    const holder = pins().holderOf(sheet);
    return (
      site.whyReadOnly(path) ??
      (holder ? { code: 'pinned-by-hash', holder, sheet: path } : undefined)
    );
  };
  return (sheet) => ensure(known, sheet, () => obstacleTo(sheet));
}
