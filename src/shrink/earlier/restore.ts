// Undoes the edits of earlier runs in memory, so that every run starts from the original site.
import { posix } from 'node:path';
import { usableUrls } from '../../site/css/stylesheet.ts';
import { fileNameOf } from '../../site/addresses.ts';
import { fontStem, isSubsetName } from '../../site/fonts/subset-name.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Site } from '../../site/site.ts';
import type { Survey } from '../../site/survey.ts';
import { applyEdits, type Edit } from '../../base/text/edits.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { withoutInterimHashes } from '../deliver/interim-hashes.ts';
import { withoutAdditions } from '../edit/additions.ts';
import {
  parseRecord,
  PRUNED_FILE,
  prunedKeys,
  withPrunedRules,
  type PrunedRecord,
} from '../edit/prune.ts';
import { withoutGuardTags } from '../guard/tags.ts';
import { JOURNAL_FILE, parseJournal, undoing, type Journal } from './journal.ts';

const MARKED = /\/\*iconweld| data-iconweld=|\?iconweld\b/;
const FETCHED = /iconweld-fonts\//;

export class EarlierRuns {
  /** The pruned rules, by the key in their marker comment. This run adds its own. */
  readonly record: PrunedRecord;
  /** The files that were restored from the journal. */
  readonly undone = new Set<string>();
  /** The files that had iconweld's markers. */
  readonly marked = new Set<string>();
  /** The programs that still have an earlier release's edits, since only `undo` takes those out. */
  readonly editedPrograms: string[] = [];
  /** The manifests and source maps that someone edited after a run, so their originals are unknown. */
  readonly lost = new Set<string>();
  /** The stylesheets with named slices whose removed rules are not in the record. */
  readonly withoutRecord = new Set<string>();
  private readonly rounds = new Map<string, number>();
  /** Whether `unmarked` removes all of an inserted text. */
  private readonly isRemovable = new Map<string, boolean>();
  private readonly site: Site;
  readonly journal: Journal;
  readonly isUndo: boolean;
  /** The keys in `record` whose markers have not been found in any file. */
  readonly orphans: Set<string>;

  constructor(site: Site, isUndo: boolean) {
    this.site = site;
    this.isUndo = isUndo;
    this.record = parseRecord(site.text(PRUNED_FILE));
    this.journal = parseJournal(site.text(JOURNAL_FILE));
    this.orphans = new Set(this.record.keys());
  }

  /** Restores a page or stylesheet. The survey calls this before it reads the file. */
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
      if (
        site.text(path).includes('iwblank') &&
        this.unmarked(site.text(path)).includes('iwblank')
      ) {
        this.withoutRecord.add(path);
        return;
      }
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

  /** Restores source maps, precache manifests and asset manifests. */
  restoreOthers(survey: Survey): void {
    for (const [path, hunks] of this.journal.files) {
      if (survey.pages.has(path) || survey.isStylesheet(path)) continue;
      this.undo(path);
      // A killed run may not have got as far as editing the file.
      const isOriginal = hunks.some(([, , , original]) => this.site.text(path).includes(original));
      if (!this.undone.has(path) && !isOriginal) this.lost.add(path);
    }
  }

  /** How many of a file's rounds of edits only undid earlier runs. */
  roundsOfRestoring(path: string): number {
    return this.rounds.get(path) ?? 0;
  }

  originalCompressedCopy(path: string): Buffer | undefined {
    const stored = this.journal.twins.get(path);
    return stored === undefined ? undefined : Buffer.from(stored, 'base64');
  }

  /** The files whose compressed copy a killed run may have replaced before the file itself. */
  filesWithCompressedCopies(): string[] {
    return [...this.journal.twins.keys()]
      .map((copy) => copy.slice(0, -posix.extname(copy).length))
      .filter((path) => this.site.has(path));
  }

  /** Returns a test of whether a precache manifest's hash of a file may be stale. Call it after editing. */
  staleHashFinder(survey: Survey): (list: string, file: string) => boolean {
    const changed = this.site.changed();
    return (list, file) => {
      if (!survey.pages.has(file) && !survey.isStylesheet(file)) return false;
      if (this.originalOf(file) !== this.site.text(file)) return true;
      // A restored manifest has the hashes of the original files.
      if (this.undone.has(list)) return false;
      // The manifest was edited since, or a killed run replaced the file and not the manifest.
      return changed.has(file) || (this.journal.files.has(list) && this.journal.touched.has(file));
    };
  }

  /** A font of this sheet whose original is gone, so that only an earlier run's subset is left. */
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

  private readonly steps: ((text: string) => Edit[] | undefined)[] = [
    withoutInterimHashes,
    withoutGuardTags,
    withoutAdditions,
    (text) => withPrunedRules(text, this.record),
  ];

  /** The text of the file on disk, with the edits of all earlier runs undone. */
  originalOf(path: string): string {
    const text = this.unmarked(this.site.originalText(path));
    return applyEdits(text, undoing(text, this.journal.files.get(path)));
  }

  unmarked(marked: string): string {
    return MARKED.test(marked)
      ? this.steps.reduce((text, step) => applyEdits(text, step(text) ?? []), marked)
      : marked;
  }

  /**
   * Whether the file on disk is the original, and removing the markers undoes all its edits. This is
   * decided from the edits alone, because a large site may have thousands of such pages.
   */
  hasOnlyMarkedInsertions(path: string): boolean {
    const { site } = this;
    const isOriginal =
      this.rounds.get(path) === 0 && !this.marked.has(path) && !this.journal.files.has(path);
    const rounds = site.edits.get(path) ?? [];
    const isMarkedInsertion = ({ start, end, text }: Edit): boolean =>
      start === end &&
      text !== '' &&
      ensure(this.isRemovable, text, () => this.unmarked(text) === '');
    return (
      isOriginal &&
      !site.added.has(path) &&
      rounds.length === 1 &&
      rounds[0].every(isMarkedInsertion)
    );
  }

  private undo(path: string): void {
    const hunks = this.journal.files.get(path);
    if (!hunks || this.site.whyReadOnly(path)) return;
    const edits = undoing(this.site.text(path), hunks);
    this.site.edit(path, edits);
    if (edits.length > 0) this.undone.add(path);
  }
}
