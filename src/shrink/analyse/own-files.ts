// Copies icon fonts into the site, so that later stages deal only with local files. It copies fonts
// out of data URLs and, with `download`, fetches stylesheets and fonts from other hosts.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { messageOf } from '../../base/errors/errors.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { safeName } from '../../base/text/safe-name.ts';
import { decodeText } from '../../base/text/encodings.ts';
import { IconSets } from '../../site/css/icon-sets.ts';
import {
  readStylesheet,
  usableUrls,
  type FontFace,
  type Stylesheet,
} from '../../site/css/stylesheet.ts';
import {
  isTextSlice,
  reasonOf,
  showsSymbols,
  type FontCache,
} from '../../site/fonts/find-faces.ts';
import { asIconFont } from '../../site/fonts/icon-font.ts';
import { isSubsetName } from '../../site/fonts/subset-name.ts';
import { fileNameOf, parseUrl, percentDecoded, relativeUrl } from '../../site/addresses.ts';
import { labelOf, type Reason, type Subject } from '../../site/notices/notices.ts';
import { applyEdits, shifted, type Edit } from '../../base/text/edits.ts';
import type { Site } from '../../site/site.ts';
import type { Policies } from '../../site/policies.ts';
import { replacingSources } from '../edit/sources.ts';
import {
  copyStem,
  FETCHED_FOLDER as FOLDER,
  placeOfWholeFont,
  type FontCopy,
} from '../edit/inline-fonts.ts';
import { fontAddress, remotePreloadEdits } from '../edit/preloads.ts';
import { policyChecker } from './policy-checker.ts';
import type { Download, ReadSite } from './read-site.ts';

interface Work extends ReadSite {
  fontCache: FontCache;
  policies: Policies;
  download?: Download;
  /** The fonts in data URLs that are known to get no subset, and why, by the names of their files. */
  staysInline: ReadonlyMap<string, Reason>;
}

interface CopyContext extends Work {
  /** The path of each fetched font, by the addresses of all its formats. */
  fetched: Map<string, string>;
}

/** A smaller font costs less inside the stylesheet than a request of its own would. */
const MIN_EMBEDDED_BYTES = 4096;
const MAX_IMPORT_DEPTH = 4;
const FORMAT_BY_SIGNATURE: Record<string, [extension: string, hint: string] | undefined> = {
  wOF2: ['woff2', 'woff2'],
  wOFF: ['woff', 'woff'],
  OTTO: ['otf', 'opentype'],
};

/** `moved` has the paths of the fonts that it took out of data URLs. */
export async function giveOwnFiles(work: Work): Promise<{ hasEdited: boolean; moved: string[] }> {
  const { survey, download } = work;
  const { site, sets } = survey;
  const edits = new Map<string, Edit[]>();
  const downloads = new Map<string, ReturnType<Download>>();
  const context: CopyContext = {
    ...work,
    fetched: new Map(),
    download: download && ((url) => ensure(downloads, url, () => download(url))),
  };
  // URLs start at the page's `<base>`, if any. `relativeUrl` needs a file, so `dir/` becomes `dir/-`.
  const urlFrom = (base: string, path: string): string =>
    relativeUrl(
      percentDecoded(new URL(base).pathname).slice(1).replace(/\/$/, '/-'),
      subpathOf(base, site) + path,
    );

  const policyObstacle = policyChecker(survey, work.policies);
  const editsOf = (path: string): Edit[] => ensure(edits, path, () => []);

  const faces = survey.sheets.flatMap((sheet) =>
    sheet.faces.flatMap((face) => {
      const first = usableUrls(face).at(0)?.url ?? '';
      const { remote } = survey.addresses.resolve(first, sheet.base);
      if (!/^data:/i.test(first) && !(remote && showsSymbols(face, sets))) return [];
      if (usableUrls(face).some(({ url }) => isSubsetName(url)) && !remote) return [];
      if (!remote) return [{ sheet, face, url: first, isRemote: false }];
      const obstacle: Reason | undefined = download
        ? policyObstacle(sheet.path, 'font')
        : { code: 'other-host' };
      if (obstacle) site.notices.leaveAlone(remote, obstacle);
      return obstacle || isTextSlice(face) ? [] : [{ sheet, face, url: remote, isRemote: true }];
    }),
  );
  const links = (download ? survey.remoteSheets : []).filter(({ url, path }) => {
    const obstacle =
      survey.whyUneditable(path) ?? policyObstacle(path, 'style') ?? policyObstacle(path, 'font');
    if (obstacle) site.notices.leaveAlone(url, obstacle);
    return !obstacle;
  });
  // Download in parallel, so that dead links time out together. `readIconFont` reports a font's failure.
  const copying = new Map<string, Promise<string | undefined>>();
  const [copies] = await Promise.all([
    Promise.all(
      links.map(({ url, integrity }) =>
        ensure(copying, `${url} ${integrity}`, () => copySheet(context, url, integrity, 0)),
      ),
    ),
    Promise.allSettled(faces.map(async ({ url, isRemote }) => isRemote && context.download?.(url))),
  ]);

  const moved: string[] = [];
  for (const { sheet, face, url, isRemote } of faces) {
    const subject = isRemote ? { file: url } : { file: sheet.path, family: face.family };
    const font = await readIconFont(context, face, url, subject, sets);
    if (!font) continue;
    const obstacle: Reason | undefined =
      work.whyUneditable(sheet) ??
      (work.bundle?.keepsInline?.(sheet.path) ? { code: 'inlined' } : undefined) ??
      policyObstacle(sheet.path, 'font') ??
      work.staysInline.get(font.name);
    if (obstacle) {
      site.notices.leaveAlone(subject, obstacle);
      continue;
    }
    const urlOf = (path: string): string => urlFrom(sheet.base, path);
    const mayMove = !work.bundle && survey.unlinked.includes(sheet);
    const fetched = `${FOLDER}/${font.name}`;
    const { path, src } = isRemote
      ? { path: fetched, src: `url("${urlOf(fetched)}") format("${font.hint}")` }
      : placeOfWholeFont(survey, { sheet, face, mayMove }, font, urlOf);
    site.add(path, font.data);
    if (isRemote) noteFetched(context, face, sheet.base, path);
    else moved.push(path);
    editsOf(sheet.path).push(...shifted(replacingSources(face.descriptors, src), sheet.offset));
  }
  for (const [index, { path, base, start, end }] of links.entries()) {
    const copy = copies[index];
    if (copy) editsOf(path).push({ start, end, text: urlFrom(base, copy) });
  }
  for (const [path, { base }] of context.fetched.size > 0 ? survey.pages : []) {
    // Such a page still loads the remote stylesheet, so it must still preload the remote font.
    if (policyObstacle(path, 'style') ?? policyObstacle(path, 'font')) continue;
    const preloads = remotePreloadEdits(survey, path, (remote) => {
      const copy = context.fetched.get(fontAddress(remote));
      return copy && urlFrom(base, copy);
    });
    if (preloads.length > 0 && !survey.whyUneditable(path)) editsOf(path).push(...preloads);
  }
  for (const [path, fileEdits] of edits) site.edit(path, fileEdits);
  return { hasEdited: edits.size > 0, moved };
}

function noteFetched({ fetched }: CopyContext, face: FontFace, base: string, path: string): void {
  for (const { url } of usableUrls(face))
    fetched.set(fontAddress(parseUrl(url, base)?.href ?? url), path);
}

/** The folders of a base URL above the site's root: `app/` for `/app/css/`, if the site has `css`. */
function subpathOf(base: string, site: Site): string {
  const parts = percentDecoded(new URL(base).pathname).split('/').slice(1);
  const dirs = parts.slice(0, -1);
  const isInSite = (index: number): boolean =>
    site.files.paths.some((path) => path.startsWith(`${dirs.slice(index).join('/')}/`));
  const depth = dirs.findIndex((_, index) => isInSite(index));
  return dirs
    .slice(0, depth < 0 ? undefined : depth)
    .map((dir) => `${dir}/`)
    .join('');
}

/** Reads or downloads an icon font. Returns undefined for a text font, or one that is not copied. */
async function readIconFont(
  { fontCache, download, survey }: Work,
  face: FontFace,
  url: string,
  subject: Subject,
  sets: IconSets,
): Promise<FontCopy | undefined> {
  const isData = /^data:/i.test(url);
  if (isTextSlice(face) || !(isData || download)) return undefined;
  try {
    const data =
      isData || !download
        ? Buffer.from(await (await fetch(url)).arrayBuffer())
        : (await download(url)).data;
    if (!asIconFont(await fontCache.open(data, labelOf(subject)), [face.family], sets))
      return undefined;
    if (isData && data.length < MIN_EMBEDDED_BYTES) {
      survey.site.notices.leaveAlone(subject, { code: 'small-data-url' });
      return undefined;
    }
    const [extension, hint] = FORMAT_BY_SIGNATURE[data.toString('latin1', 0, 4)] ?? [
      'ttf',
      'truetype',
    ];
    return { name: `${copyStem(face.family, data)}.${extension}`, hint, data };
  } catch (error) {
    survey.site.notices.leaveAlone(subject, { code: 'unreadable', cause: reasonOf(error) });
    return undefined;
  }
}

function matchesIntegrity(data: Buffer, integrity = ''): boolean {
  const hashes = [...integrity.matchAll(/(sha(?:256|384|512))-([\w+/-]+)/g)];
  return (
    hashes.length === 0 ||
    hashes.some(([, kind, hash]) =>
      createHash(kind).update(data).digest().equals(Buffer.from(hash, 'base64')),
    )
  );
}

/** Copies a remote stylesheet and returns the copy's path, unless it fails or has no icon font. */
async function copySheet(
  work: CopyContext,
  url: string,
  integrity: string | undefined,
  depth: number,
): Promise<string | undefined> {
  const { site } = work.survey;
  let css: Stylesheet;
  let base: string;
  try {
    const response = await (work.download as Download)(url);
    if (!matchesIntegrity(response.data, integrity))
      throw new Error('it does not match the integrity hash of its link');
    css = readStylesheet(decodeText(response.data));
    base = response.url;
  } catch (error) {
    site.notices.leaveAlone(url, { code: 'not-fetched', cause: messageOf(error) });
    return undefined;
  }
  // Parentheses and quotes are escaped, since they would end a `url()`.
  const absolute = (reference: string): string =>
    parseUrl(reference, base)?.href.replace(
      /[()']/g,
      (sign) => `%${sign.charCodeAt(0).toString(16)}`,
    ) ?? reference;
  const sets = new IconSets([css, work.survey]);
  const edits: Edit[] = [];
  const faces = css.faces.filter((face) => showsSymbols(face, sets) && usableUrls(face).length > 0);
  const imports = depth < MAX_IMPORT_DEPTH ? css.imports : [];
  const [fonts, copies] = await Promise.all([
    Promise.all(
      faces.map((face) => {
        const address = absolute(usableUrls(face)[0].url);
        return readIconFont(work, face, address, { file: address.slice(0, 200) }, sets);
      }),
    ),
    Promise.all(imports.map((one) => copySheet(work, absolute(one.url), undefined, depth + 1))),
  ]);
  for (const [index, face] of faces.entries()) {
    const font = fonts[index];
    if (!font) continue;
    site.add(`${FOLDER}/${font.name}`, font.data);
    noteFetched(work, face, base, `${FOLDER}/${font.name}`);
    edits.push(...replacingSources(face.descriptors, `url("${font.name}") format("${font.hint}")`));
  }
  for (const [index, copy] of copies.entries())
    if (copy) edits.push({ ...imports[index], text: posix.basename(copy) });
  if (edits.length === 0) return undefined;

  const remoteUrls = [...css.urls(), ...css.imports].filter(
    (other) =>
      !/^(#|data:)/i.test(other.url) &&
      !edits.some(({ start, end }) => other.start >= start && other.end <= end),
  );
  const text = applyEdits(css.text, [
    ...edits,
    ...remoteUrls.map((other) => ({ ...other, text: absolute(other.url) })),
  ]);
  // The source map is not copied. A byte order mark replaces the host's header in declaring UTF-8.
  const copy =
    (/\P{ASCII}/u.test(text) ? '\ufeff' : '') +
    text.replace(/\/\*# sourceMappingURL=[^*]*\*\//, '');
  const path = `${FOLDER}/${safeName(posix.parse(fileNameOf(url)).name)}.${contentHash(url + copy).slice(0, 8)}.css`;
  site.add(path, Buffer.from(copy));
  return path;
}
