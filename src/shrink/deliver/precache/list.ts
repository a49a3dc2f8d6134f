// Lookups that the precache manifests of all kinds of service worker need.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { relativeUrl, urlOfPath } from '../../../site/addresses.ts';
import { fontStem, isSliceName, isSubsetName } from '../../../site/fonts/subset-name.ts';
import type { Survey } from '../../../site/survey.ts';
import type { Edit } from '../../../base/text/edits.ts';
import { isGuardFile } from '../../guard/tags.ts';

export interface Precaching {
  /** The generated files that a page needs offline, by the font or stylesheet they belong to. */
  companions: Map<string, string[]>;
  /** The cache-busting query that was added to links, by stylesheet. */
  queries: Map<string, string>;
  /** The fonts that were cut. */
  fonts: ReadonlySet<string>;
  /** Whether this run or an earlier one may have made a manifest's hash of a file out of date. */
  mayBeStale(list: string, file: string): boolean;
}

export interface ListUpdate {
  edits: Edit[];
  /** What the worker downloads when it is installed. */
  fetched: string[];
  /** A changed file that the worker names in a form that cannot be updated. */
  stale?: string;
}

export interface Entry {
  file: string;
  url: string;
}

const withoutExtension = (path: string): string =>
  posix.join(posix.dirname(path), fontStem(posix.basename(path)));

export class PrecacheList {
  private readonly survey: Survey;
  private readonly path: string;
  private readonly work: Precaching;
  private readonly added = new Set<string>();

  constructor(survey: Survey, path: string, work: Precaching) {
    this.survey = survey;
    this.path = path;
    this.work = work;
  }

  /** Returns an empty string if the URL leads to no file of the site. */
  fileOf(url: string): string {
    const { addresses } = this.survey;
    return addresses.resolve(url.replaceAll('\\/', '/'), urlOfPath(this.path)).path ?? '';
  }

  bytesOf(file: string): Buffer {
    return this.survey.site.bytes(file);
  }

  hashOf(algorithm: string, file: string): string {
    return createHash(algorithm).update(this.bytesOf(file)).digest('hex');
  }

  mayBeStale(file: string): boolean {
    return file !== '' && this.work.mayBeStale(this.path, file);
  }

  queryOf(file: string): string | undefined {
    return this.work.queries.get(file);
  }

  /**
   * Whether to remove a file's entry. Entries for generated files are removed, and `companionsOf`
   * adds the current ones. A generated file stays if a stylesheet that cannot be edited names it.
   */
  isDropped(file: string): boolean {
    const { site, sheets } = this.survey;
    // Precaching every slice would download the whole font a second time.
    if (isSliceName(file)) return true;
    if (isGuardFile(file)) return !site.added.has(file);
    if (!isSubsetName(file)) return false;
    const name = posix.basename(file).replace(/^.*(?=\.iw-)/, '');
    return site.added.has(file) || !sheets.some(({ path }) => site.text(path).includes(name));
  }

  /** The entries to add after this one, with URLs of the same form. No entry is returned twice. */
  companionsOf({ file, url }: Entry, listed: ReadonlySet<string>): Entry[] {
    const [, origin, folder] = /^((?:\w+:)?\/\/[^/]*|)((?:[^?#]*\/)?)/.exec(url) ?? [];
    const missing = (this.work.companions.get(this.originalOf(file, listed)) ?? []).filter(
      (own) => !this.added.has(own) && (!listed.has(own) || this.isDropped(own)),
    );
    for (const own of missing) this.added.add(own);
    return missing.map((own) => ({
      file: own,
      url: origin + posix.normalize(folder + relativeUrl(file, own)),
    }));
  }

  /**
   * A manifest that was generated after shrinking may list an earlier subset instead of its font.
   */
  private originalOf(file: string, listed: ReadonlySet<string>): string {
    if (!isSubsetName(file)) return file;
    const original = [...this.work.companions.keys()].find(
      (path) => withoutExtension(path) === withoutExtension(file),
    );
    return original === undefined || listed.has(original) ? file : original;
  }
}
