// Finds a site's stylesheets, and which of them each page links. The text of pages is not kept.
import { IconSets } from './css/icon-sets.ts';
import type { StyleRule } from './css/stylesheet.ts';
import type { Reason } from './notices/notices.ts';
import type { Span } from '../base/text/edits.ts';
import { SourceText, type Place } from '../base/text/source-text.ts';
import { ensure } from '../base/timing/compute-once.ts';
import { Addresses, parseUrl, urlOfPath } from './addresses.ts';
import { mayBePage, isStylesheetPath } from './file-kinds.ts';
import { featuresOf, type Feature } from './page-features.ts';
import { isLink, isSheetLink, readPage, type Attribute } from './page.ts';
import { isStaticPage, isStaticStylesheet } from './programs.ts';
import { SheetReader, type Sheet } from './sheet.ts';
import type { Site } from './site.ts';

export interface SurveyedPage {
  base: string;
  /** Whether this is a complete document, as opposed to a fragment that a script inserts. */
  isWhole: boolean;
  /** The contents of its `<style>` elements. */
  styles: Span[];
  /** In the order of the cascade. */
  sheets: Sheet[];
  features: Feature[];
}

/** A stylesheet on another host. The span is that of its URL. */
interface RemoteLink extends Span {
  url: string;
  path: string;
  base: string;
  integrity?: string;
}

/** A link to a stylesheet, or else a `<style>`. */
type Head = (Attribute & { integrity?: string }) | Sheet;

interface SurveyOptions {
  /** URLs on the hosts that serve the site, such as a bundler's public path. */
  ownUrls?: string[];
  /** Stylesheets of which only the rules count. Their faces and imports are ignored. */
  rulesOnly?: ReadonlySet<string>;
  /** Called for a page or stylesheet before it is read. */
  restore?(path: string, isProgram: boolean): void;
}

export class Survey {
  readonly site: Site;
  readonly addresses: Addresses;
  readonly pages = new Map<string, SurveyedPage>();
  /** An imported stylesheet comes before the one that imports it. */
  readonly sheets: Sheet[] = [];
  /** The stylesheets that no page links. A script or a server may still load them. */
  readonly unlinked: Sheet[];
  readonly rules: StyleRule[];
  readonly sets: IconSets;
  readonly remoteSheets: RemoteLink[] = [];
  readonly remoteScripts = new Set<string>();
  readonly linkedScripts = new Set<string>();
  /** Maps each local stylesheet URL that leads to no file to a page that links it. */
  readonly lostSheets = new Map<string, string>();
  private readonly reader: SheetReader;
  /** For each stylesheet file, the sheets that it imports and then its own. */
  private readonly files = new Map<string, Sheet[]>();
  private readonly programs = new Set<string>();
  private readonly rulesOnly: SurveyOptions['rulesOnly'];
  private readonly restore: SurveyOptions['restore'];
  /** Rules are mostly looked up in order, so caching one file counts each file's lines once. */
  private lastSource: SourceText | undefined;

  constructor(site: Site, { ownUrls = [], restore, rulesOnly }: SurveyOptions = {}) {
    this.site = site;
    this.restore = restore;
    this.rulesOnly = rulesOnly;
    this.addresses = new Addresses(site);
    this.reader = new SheetReader(site);
    this.addOwnHosts(ownUrls);
    // Read all pages before resolving links, because any page may declare the site's own host.
    const heads = new Map<string, Head[]>();
    for (const { path, text } of site.texts((one) => !isStylesheetPath(one), 'Reading pages'))
      if (mayBePage(path, text)) heads.set(path, this.addPage(path));
    for (const [path, page] of this.pages)
      page.sheets = (heads.get(path) ?? []).flatMap((head) => this.follow(head, path, page.base));

    const linked = this.sheets.length;
    for (const { path } of site.texts(isStylesheetPath)) this.loadFile(path);
    this.unlinked = this.sheets.slice(linked);
    this.rules = [...this.reader.rules.keys()];
    this.sets = new IconSets([this]);
  }

  isStylesheet(path: string): boolean {
    return this.files.has(path);
  }

  /** Whether a server runs or fills in this page or stylesheet. Such a file is never edited. */
  isProgram(path: string): boolean {
    return this.programs.has(path);
  }

  /** Whether the site has pages, and no programs or templates. */
  get isWhollyStatic(): boolean {
    return this.pages.size > 0 && this.programs.size === 0;
  }

  /** Of whole pages, without fragments. */
  get pageCount(): number {
    return [...this.pages.values()].filter(({ isWhole }) => isWhole).length;
  }

  whyUneditable(path: string): Reason | undefined {
    return this.isProgram(path) ? { code: 'in-template', path } : this.site.whyReadOnly(path);
  }

  /** False only for a page that is known to lack the feature. */
  mayHave(path: string, feature: Feature): boolean {
    return this.pages.get(path)?.features.includes(feature) ?? true;
  }

  sheetsOf(rule: StyleRule): Sheet[] {
    return this.reader.rules.get(rule) ?? [];
  }

  placeOf(rule: StyleRule): Place {
    const [{ path, offset }] = this.sheetsOf(rule);
    if (this.lastSource?.file !== path)
      this.lastSource = new SourceText(path, this.site.text(path));
    return this.lastSource.placeAt(offset + rule.start);
  }

  private addOwnHosts(urls: string[]): void {
    for (const url of urls) this.addresses.ownHosts.add(parseUrl(url, urlOfPath(''))?.host ?? '');
  }

  private prepare(path: string, isStatic: (path: string, text: string) => boolean): void {
    if (!isStatic(path, this.site.text(path))) this.programs.add(path);
    this.restore?.(path, this.isProgram(path));
  }

  private addPage(path: string): Head[] {
    this.prepare(path, isStaticPage);
    const page = readPage(this.site.text(path), path);
    const base = parseUrl(page.base ?? '', urlOfPath(path))?.href ?? urlOfPath(path);
    this.addOwnHosts([...page.ownUrls, base]);
    for (const url of page.scripts) {
      const { remote, path: own } = this.addresses.resolve(url, base);
      if (remote) this.remoteScripts.add(remote);
      else if (own) this.linkedScripts.add(own);
    }
    const heads = page.heads.flatMap((head): Head[] => {
      if (!isLink(head)) return [this.reader.style(path, base, head)];
      const href = isSheetLink(head) && head.attributes.get('href');
      return href
        ? [structuredClone({ ...href, integrity: head.attributes.get('integrity')?.value })]
        : [];
    });
    const styles = page.heads.flatMap((head) => (isLink(head) ? [] : head));
    this.pages.set(path, {
      base,
      isWhole: page.isWhole || styles.length < heads.length,
      styles,
      sheets: [],
      // In a program, what looks like a `<style>` may be code.
      features: featuresOf(this.site.text(path), this.isProgram(path) ? [] : styles),
    });
    return heads;
  }

  private follow(head: Head, path: string, base: string): Sheet[] {
    if (!('value' in head)) {
      this.reader.addRulesOf(head);
      return this.withImports(head);
    }
    const { value, ...link } = head;
    const target = this.addresses.resolve(value, base);
    if (target.path !== undefined) return this.loadFile(target.path);
    if (target.remote) this.remoteSheets.push({ ...link, url: target.remote, path, base });
    else if (/\.css\b/i.test(value)) this.lostSheets.set(value, path);
    return [];
  }

  private loadFile(path: string): Sheet[] {
    return ensure(this.files, path, () => {
      // A placeholder, so that an import cycle ends here.
      this.files.set(path, []);
      this.prepare(path, isStaticStylesheet);
      const sheet = this.reader.file(path, urlOfPath(path));
      if (this.rulesOnly?.has(path)) Object.assign(sheet, { faces: [], imports: [] });
      return this.withImports(sheet);
    });
  }

  private withImports(sheet: Sheet): Sheet[] {
    const { path, base, offset } = sheet;
    const imported = sheet.imports.flatMap(({ url, start, end }) =>
      this.follow({ value: url, start: start + offset, end: end + offset }, path, base),
    );
    this.sheets.push(sheet);
    return [...new Set([...imported, sheet])];
  }
}
