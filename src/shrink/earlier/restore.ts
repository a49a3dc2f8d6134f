// What earlier runs left in a site. Each run first takes that out, and so starts from the whole fonts.
import { posix } from 'node:path';
import { usableUrls } from '../../site/css/stylesheet.ts';
import { fileNameOf } from '../../site/addresses.ts';
import { fontStem, isSubset, isSubsetName } from '../../site/fonts/subset-name.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Site } from '../../site/site.ts';
import type { Survey } from '../../site/survey.ts';
import { applyEdits, type Edit } from '../../base/text/edits.ts';
import { withoutInterimHashes } from '../deliver/interim-hashes.ts';
import { twinPaths } from '../deliver/twins.ts';
import { withoutAdditions } from '../edit/additions.ts';
import {
  formatRecord,
  parseRecord,
  PRUNED_FILE,
  prunedKeys,
  withPrunedRules,
  type PrunedRecord,
} from '../edit/prune.ts';
import { GUARD_FILE, withoutGuardTags } from '../guard/tags.ts';
import {
  formatJournal,
  hunkBetween,
  JOURNAL_FILE,
  parseJournal,
  undoing,
  type Journal,
} from './journal.ts';

const MARKED = /\/\*iconweld| data-iconweld=|\?iconweld\b/;
const OUR_URL = /url\(["']?([^"')]*\.iw-[^"')]*)/g;
const FETCHED = /iconweld-fonts\//;

export class EarlierRuns {
  /** The rules that were taken out, by the marks in their place. This run adds its own. */
  readonly record: PrunedRecord;
  /** The files that the journal gave back as they were. */
  readonly undone = new Set<string>();
  /** The files that had our marks. */
  readonly marked = new Set<string>();
  /** The programs that still have an earlier release's edits, since only `undo` takes those out. */
  readonly editedPrograms: string[] = [];
  /** The lists and maps that were edited since a run, so that their originals are unknown. */
  private readonly lost = new Set<string>();
  private readonly rounds = new Map<string, number>();
  private readonly site: Site;
  private readonly journal: Journal;
  readonly isUndo: boolean;
  /** The record's entries whose marks no file has had, so far. */
  private readonly orphans: Set<string>;

  constructor(site: Site, isUndo: boolean) {
    this.site = site;
    this.isUndo = isUndo;
    this.record = parseRecord(site.text(PRUNED_FILE));
    this.journal = parseJournal(site.text(JOURNAL_FILE));
    this.orphans = new Set(this.record.keys());
  }

  /** For a page or a stylesheet, before it is read. */
  readonly restore = (path: string, isProgram: boolean): void => {
    const { site } = this;
    if (isProgram && !this.isUndo) {
      if (MARKED.test(site.text(path)) || this.journal.files.has(path))
        this.editedPrograms.push(path);
      return;
    }
    if (MARKED.test(site.text(path)) && !site.whyReadOnly(path)) {
      this.marked.add(path);
      for (const key of prunedKeys(site.text(path))) this.orphans.delete(key);
      for (const step of this.steps) {
        const edits = step(site.text(path));
        if (edits) site.edit(path, edits);
        else site.notices.warn({ code: 'lost-record', file: path, record: PRUNED_FILE });
      }
    }
    // A link to a fetched copy stays, so that a later run needs no network.
    if (this.isUndo || !(this.journal.files.has(path) && FETCHED.test(site.text(path))))
      this.undo(path);
    this.rounds.set(path, site.edits.get(path)?.length ?? 0);
  };

  /** For source maps, service workers' lists and manifests. */
  restoreOthers(survey: Survey): void {
    for (const [path, hunks] of this.journal.files) {
      if (survey.pages.has(path) || survey.isStylesheet(path)) continue;
      this.undo(path);
      // A killed run may have left it as it was.
      const isOriginal = hunks.some(([, , , original]) => this.site.text(path).includes(original));
      if (!this.undone.has(path) && !isOriginal) this.lost.add(path);
    }
  }

  /** How many of a file's rounds of edits only took earlier work out. */
  roundsOfRestoring(path: string): number {
    return this.rounds.get(path) ?? 0;
  }

  originalTwin(path: string): Buffer | undefined {
    const stored = this.journal.twins.get(path);
    return stored === undefined ? undefined : Buffer.from(stored, 'base64');
  }

  /** A killed run may have replaced the compressed copy of one of these, and not the file. */
  filesWithTwins(): string[] {
    return [...this.journal.twins.keys()]
      .map((twin) => twin.slice(0, -posix.extname(twin).length))
      .filter((path) => this.site.has(path));
  }

  /** Once pages and stylesheets are edited: whether a list's hash of a file may be out of date. */
  staleHashFinder(survey: Survey): (list: string, file: string) => boolean {
    const changed = this.site.changed();
    return (list, file) => {
      if (!survey.pages.has(file) && !survey.isStylesheet(file)) return false;
      if (this.originalOf(file) !== this.site.text(file)) return true;
      // The journal gave it back as its author made it, with the hashes of the original files.
      if (this.undone.has(list)) return false;
      // It was edited since, or a killed run has replaced the file and not yet the list.
      return changed.has(file) || (this.journal.files.has(list) && this.journal.touched.has(file));
    };
  }

  /** A font that this sheet named before an earlier run, and of which only that run's subset is left. */
  goneFont({ addresses }: Survey, sheet: Sheet): string | undefined {
    if (!this.marked.has(sheet.path)) return undefined;
    const subsets = this.site.files.paths.filter(
      (path) => isSubsetName(path) && path.endsWith('.woff2'),
    );
    const stems = new Set(subsets.map((path) => fontStem(posix.basename(path))));
    return sheet.faces
      .map(usableUrls)
      .filter((urls) =>
        urls.every(
          ({ url }) =>
            !/^data:/i.test(url) && Object.keys(addresses.resolve(url, sheet.base)).length === 0,
        ),
      )
      .flatMap((urls) => urls.map(({ url }) => fileNameOf(url)))
      .find((name) => stems.has(fontStem(name)));
  }

  /** Brings the record up to date, and returns our files that nothing names any more. */
  tidy(survey: Survey, hasServer: boolean): string[] {
    const { site, record, journal } = this;
    const isOurs = (path: string): boolean =>
      // A server's templates may still name the guard.
      (path === GUARD_FILE && (this.isUndo || !hasServer)) ||
      journal.created.has(path) ||
      (isSubsetName(path) && isSubset(path, site.bytes(path)));
    const unnamed = new Set(
      [...new Set([...site.files.paths, ...this.filesNamedByMarks(survey)])].filter(
        (path) => !site.added.has(path) && isOurs(path) && !site.whyReadOnly(path),
      ),
    );
    if (unnamed.size + record.size === 0) return [];
    const keys = new Set<string>();
    const keepNamed = (text: string): void => {
      for (const key of record.size > 0 ? prunedKeys(text) : []) keys.add(structuredClone(key));
      for (const path of journal.created.size > 0 || /\.iw-|iconweld-guard/.test(text)
        ? unnamed
        : []) {
        if (!text.includes(posix.basename(path).replace(/^.*(?=\.iw-)/, ''))) continue;
        unnamed.delete(path);
        // The guard's rules name the slices, and a fetched stylesheet its font.
        if (path.endsWith('.css')) keepNamed(site.text(path));
      }
    };
    const ours = new Set(unnamed);
    for (const { text } of site.texts((path) => !ours.has(path))) keepNamed(text);

    // A minifier drops the marks, and the record is then the only copy of the rules.
    const bare = survey.sheets.find(
      ({ path, faces }) =>
        !this.marked.has(path) &&
        faces.some((face) => usableUrls(face).some(({ url }) => isSubsetName(url))),
    );
    const kept = bare ? this.orphans : new Set();
    if (bare && kept.size > 0)
      site.notices.warn({ code: 'lost-record', file: bare.path, record: PRUNED_FILE });
    const needed = new Map([...record].filter(([key]) => keys.has(key) || kept.has(key)));
    if (needed.size > 0) site.add(PRUNED_FILE, Buffer.from(formatRecord(needed)));
    return [
      ...unnamed,
      ...(needed.size === 0 && record.size > 0 && site.has(PRUNED_FILE) ? [PRUNED_FILE] : []),
    ];
  }

  /** Once all edits are made. Returns the journal's path if it is to go. */
  writeJournal(created: string[], removed: string[]): string[] {
    const { site, journal } = this;
    const next = parseJournal('');
    const paths = new Set([...site.edits.keys(), ...journal.files.keys(), ...journal.touched]);
    for (const path of this.isUndo ? [] : paths) {
      if (!site.isOnDisk(path) || journal.created.has(path)) continue;
      if (this.lost.has(path)) {
        next.files.set(path, []);
        continue;
      }
      const original = this.originalOf(path);
      if (original === site.text(path)) continue;
      const hunk = hunkBetween(this.unmarked(site.text(path)), original);
      if (hunk) next.files.set(path, [hunk]);
      next.touched.add(path);
      const isOriginalOnDisk = original === site.originalText(path);
      for (const twin of twinPaths(path).filter((one) => site.has(one))) {
        const stored =
          journal.twins.get(twin) ??
          (isOriginalOnDisk ? site.bytes(twin).toString('base64') : undefined);
        if (stored !== undefined) next.twins.set(twin, stored);
      }
    }
    for (const path of this.isUndo ? [] : [...journal.created, ...created])
      if (!removed.includes(path)) next.created.add(path);
    if (next.files.size + next.twins.size + next.created.size === 0)
      return site.has(JOURNAL_FILE) ? [JOURNAL_FILE] : [];
    site.add(JOURNAL_FILE, formatJournal(next));
    return [];
  }

  /** What a record must hold until the last file is replaced: the way back for the old files too. */
  interim(path: string): Buffer {
    const old = String(this.site.original(path));
    const fresh = this.site.text(path);
    if (path === PRUNED_FILE)
      return Buffer.from(formatRecord(new Map([...parseRecord(old), ...parseRecord(fresh)])));
    const both = parseJournal(fresh);
    const { files, twins, created, touched } = parseJournal(old);
    for (const [file, hunks] of files)
      both.files.set(file, [...(both.files.get(file) ?? []), ...hunks]);
    for (const [twin, original] of twins) both.twins.set(twin, original);
    for (const file of created) both.created.add(file);
    for (const file of touched) both.touched.add(file);
    return formatJournal(both);
  }

  private readonly steps: ((text: string) => Edit[] | undefined)[] = [
    withoutInterimHashes,
    withoutGuardTags,
    withoutAdditions,
    (text) => withPrunedRules(text, this.record),
  ];

  /** A linked stylesheet may lie in `node_modules`, where no file is listed. */
  private filesNamedByMarks({ sheets, addresses }: Survey): string[] {
    return sheets
      .filter(({ path, isInline }) => !isInline && this.marked.has(path))
      .flatMap(({ path, base }) =>
        Array.from(
          this.site.originalText(path).matchAll(OUR_URL),
          ([, url]) => addresses.resolve(url, base).path ?? [],
        ).flat(),
      );
  }

  /** The file on disk, less all that runs have done to it. */
  private originalOf(path: string): string {
    const text = this.unmarked(this.site.originalText(path));
    return applyEdits(text, undoing(text, this.journal.files.get(path)));
  }

  private unmarked(marked: string): string {
    return MARKED.test(marked)
      ? this.steps.reduce((text, step) => applyEdits(text, step(text) ?? []), marked)
      : marked;
  }

  private undo(path: string): void {
    const hunks = this.journal.files.get(path);
    if (!hunks || this.site.whyReadOnly(path)) return;
    const edits = undoing(this.site.text(path), hunks);
    this.site.edit(path, edits);
    if (edits.length > 0) this.undone.add(path);
  }
}
