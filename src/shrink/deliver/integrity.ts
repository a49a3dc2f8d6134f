// Updates the `integrity` hashes of a page's links.
import { isLink, readPage, type Attribute } from '../../site/page.ts';
import type { Survey } from '../../site/survey.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import type { Edit } from '../../base/text/edits.ts';
import { escapeMarkup } from '../../base/text/strings.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { integrityOf } from './interim-hashes.ts';

/** A `<link>` that gives the hash of one of the site's files. */
export interface HashedLink {
  target: string;
  href: Attribute;
  integrity: Attribute;
  isFont: boolean;
}

const OUR_QUERY = /(?:\?|&amp;|&)iw=[\da-f]{8}(?=#|$)/;

export function withoutOurQuery(url: string): string {
  return url.replace(OUR_QUERY, '');
}

/** The same list of algorithms, with the hashes of `data`. */
export function renewedIntegrity(integrity: string, data: Buffer): string {
  return integrity.replace(/(sha(?:256|384|512))-[^?\s]*/gi, (_, algorithm: string) =>
    integrityOf(algorithm.toLowerCase(), data),
  );
}

export function hashedLinks({ site, addresses, pages }: Survey, path: string): HashedLink[] {
  const base = pages.get(path)?.base;
  if (base === undefined || !/integrity/i.test(site.text(path))) return [];
  return readPage(site.text(path), path)
    .heads.filter(isLink)
    .flatMap(({ attributes }) => {
      const href = attributes.get('href');
      const integrity = attributes.get('integrity');
      const target = href && integrity && addresses.resolve(href.value, base).path;
      const isFont = attributes.get('as')?.value.toLowerCase() === 'font';
      return target && href && integrity ? [{ target, href, integrity, isFont }] : [];
    });
}

/**
 * Gives each link its file's new hash. A link to a file in `ours` also gets a cache-busting query,
 * or a browser would check its cached copy against the new hash and block it. Returns the query for
 * each such stylesheet.
 */
export function updateIntegrity(survey: Survey, ours: ReadonlySet<string>): Map<string, string> {
  const { site } = survey;
  const changed = site.changed();
  const queries = new Map<string, string>();
  // Many pages have the same link. The keys are copies: in V8, a slice of a text keeps the whole text.
  const hashes = new Map<string, string>();
  const versions = new Map<string, string>();
  const hashFor = ({ target, integrity }: HashedLink): string =>
    ensure(hashes, structuredClone(`${integrity.value} ${target}`), () =>
      structuredClone(renewedIntegrity(integrity.value, site.bytes(target))),
    );
  const versionOf = (target: string): string =>
    ensure(versions, structuredClone(target), () => contentHash(site.bytes(target)).slice(0, 8));

  for (const path of survey.pages.keys()) {
    if (survey.isProgram(path) || !survey.mayHave(path, 'hash')) continue;
    const html = site.text(path);
    const edits: Edit[] = [];
    for (const link of hashedLinks(survey, path)) {
      const { target, href, integrity, isFont } = link;
      const written = html.slice(href.start, href.end);
      // A preload may have gone back from a subset to the whole font.
      const isRepointed = isFont && site.edits.has(path);
      const isTouched = ours.has(target) || changed.has(target) || OUR_QUERY.test(written);
      if (!isTouched && !isRepointed) continue;
      const version = !isFont && ours.has(target) ? versionOf(target) : undefined;
      const url = withVersion(withoutOurQuery(written), version);
      if (version) queries.set(target, structuredClone(queryOf(url)));
      if (url !== written) edits.push({ ...href, text: url });
      if (hashFor(link) !== integrity.value) edits.push(withValue(html, integrity, hashFor(link)));
    }
    site.edit(path, edits);
  }
  return queries;
}

function withVersion(url: string, version: string | undefined): string {
  if (version === undefined) return url;
  const [address, fragment = ''] = url.split(/(?=#)/);
  return `${address}${address.includes('?') ? '&amp;' : '?'}iw=${version}${fragment}`;
}

function queryOf(url: string): string {
  return /\?[^#]*/.exec(url.replaceAll('&amp;', '&'))?.[0] ?? '';
}

function withValue(html: string, { start, end }: Attribute, value: string): Edit {
  const isQuoted = /["']/.test(html[start - 1]);
  // A killed run of an earlier release may have left two hashes, which are now the same.
  const tokens = new Set(value.split(/\s+/).map(escapeMarkup));
  return { start, end, text: [...tokens].join(isQuoted ? ' ' : '&#32;') };
}
