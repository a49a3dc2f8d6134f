import { isScriptPath } from '../../site/file-kinds.ts';
import { isLink, readPage } from '../../site/page.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Survey } from '../../site/survey.ts';
import { decodeText } from '../../base/text/encodings.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import { hashedLinks } from './integrity.ts';
import { integrityOf } from './interim-hashes.ts';
import { updatableHashes } from './precache/workbox.ts';
import { bareName, hashRequestsIn, manifestsIn } from './manifests.ts';

/** JSON and HTML may escape the `+`, `/` and `=` of base64. */
const HASH = /sha(?:256|384|512)-(?:[\w+/-]|\\+\/|\\+u00(?:2b|2f)|&#(?:4[37]|x2[bf]);){43,86}/gi;

/**
 * Finds the hashes that iconweld cannot update. A stylesheet with such a hash must not be edited,
 * or browsers would block it.
 */
export class PinnedHashes {
  /** Maps each hash to the first file that contains it. */
  private readonly holders = new Map<string, string>();
  /**
   * Maps a stylesheet to a template that asks the server for its hash. iconweld cannot change the
   * URL in that link.
   */
  private readonly templates = new Map<string, string>();
  private readonly survey: Survey;

  constructor(survey: Survey, scanned: NamedText[]) {
    this.survey = survey;
    const { site } = survey;
    const manifests = manifestsIn(site);
    const updated = new Set(manifests.flatMap(({ path }) => (site.whyReadOnly(path) ? [] : path)));
    const isHolder = (path: string): boolean =>
      !survey.isStylesheet(path) && !updated.has(path) && survey.mayHave(path, 'hash');
    for (const { path, text } of site.texts(isHolder)) {
      const hashes = hashesIn(text);
      if (hashes.length === 0) continue;
      for (const hash of this.updatedIn(path, text).flatMap(hashesIn))
        if (hashes.includes(hash)) hashes.splice(hashes.indexOf(hash), 1);
      this.add(path, hashes);
    }
    for (const { path, text } of scanned) this.add(path, hashesIn(text));

    const assets = manifests.flatMap((manifest) => manifest.assets);
    // Without a manifest, a template refers to a file by its path.
    const unlisted = survey.sheets.map(({ path }) => ({ path, name: path }));
    for (const { template, names } of hashRequestsIn(scanned))
      for (const { path, name } of names ? [...assets, ...unlisted] : assets)
        if (!names || names.includes(bareName(name))) this.templates.set(path, template);
  }

  holderOf(sheet: Sheet): string | undefined {
    const template = this.templates.get(sheet.path);
    if (template !== undefined) {
      if (sheet.faces.length > 0)
        this.survey.site.notices.warn({ code: 'hashed-by-server', template, sheet: sheet.path });
      return template;
    }
    if (this.holders.size === 0) return undefined;
    const content = sheet.isInline
      ? this.styleOnDisk(sheet)
      : this.survey.site.original(sheet.path);
    if (content === undefined) return undefined;
    return ['sha256', 'sha384', 'sha512']
      .map((algorithm) => this.holders.get(integrityOf(algorithm, content).replace(/=+$/, '')))
      .find((holder) => holder !== undefined);
  }

  /** The hashes that iconweld does update: in a static page's links, and in a precache manifest. */
  private updatedIn(path: string, text: string): string[] {
    if (this.survey.whyUneditable(path)) return [];
    const links = hashedLinks(this.survey, path).map(({ integrity }) => integrity.value);
    return [...links, ...(isScriptPath(path) ? updatableHashes(text) : [])];
  }

  private add(path: string, hashes: string[]): void {
    for (const hash of hashes)
      if (!this.holders.has(hash)) this.holders.set(structuredClone(hash), path);
  }

  /** The content of a `<style>` as a browser hashes it, with line ends normalised. */
  private styleOnDisk({ path, offset }: Sheet): string | undefined {
    const html = decodeText(this.survey.site.original(path) ?? Buffer.alloc(0));
    const index = this.survey.pages.get(path)?.styles.findIndex(({ start }) => start === offset);
    const styles = readPage(html, path).heads.flatMap((head) => (isLink(head) ? [] : head));
    const span = styles[index ?? -1];
    return span && html.slice(span.start, span.end).replace(/\r\n?/g, '\n');
  }
}

/** The integrity hashes in a text, normalised to plain base64 without padding. */
function hashesIn(text: string): string[] {
  return (text.match(HASH) ?? []).map((written) => {
    const digest = written
      .slice(7)
      .replace(/-|\\+u002b|&#(43|x2b);/gi, '+')
      .replace(/_|\\+(\/|u002f)|&#(47|x2f);/gi, '/');
    return written.slice(0, 7).toLowerCase() + digest;
  });
}
