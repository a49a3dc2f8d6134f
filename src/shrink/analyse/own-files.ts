// Gives each icon font a file in the site, so that the rest of shrink knows no other kind: a font in
// a data URL, and with `download` a stylesheet or font on another host.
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
import type { Loaded, Policies } from '../../site/policies.ts';
import { replacingSources } from '../edit/sources.ts';
import {
  copyStem,
  FETCHED_FOLDER as FOLDER,
  placeOfWholeFont,
  type FontCopy,
} from '../edit/inline-fonts.ts';
import { fontAddress, remotePreloadEdits } from '../edit/preloads.ts';
import type { Download, ReadSite } from './read-site.ts';

interface Work extends ReadSite {
  shelf: FontCache;
  policies: Policies;
  download?: Download;
  /** The fonts in data URLs that are known to get no subset, and why, by the names of their files. */
  staysInline: ReadonlyMap<string, Reason>;
}

interface Moving extends Work {
  /** The path of each fetched font, by the addresses of all its formats. */
  fetched: Map<string, string>;
}

/** A smaller font costs less inside the stylesheet than a request of its own would. */
const MIN_EMBEDDED_BYTES = 4096;
const MAX_IMPORT_DEPTH = 4;
const FORMATS: Record<string, [extension: string, hint: string] | undefined> = {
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
  const moving: Moving = {
    ...work,
    fetched: new Map(),
    download: download && ((url) => ensure(downloads, url, () => download(url))),
  };
  // A page's URLs start at its `<base>`, if it has one.
  const urlFrom = (base: string, path: string): string =>
    relativeUrl(
      percentDecoded(new URL(base).pathname).slice(1).replace(/\/$/, '/-'),
      subpathOf(base, site) + path,
    );

  const forbidding = policyObstacles(work);
  const editIn = (path: string): Edit[] => ensure(edits, path, () => []);

  const faces = survey.sheets.flatMap((sheet) =>
    sheet.faces.flatMap((face) => {
      const first = usableUrls(face).at(0)?.url ?? '';
      const { remote } = survey.addresses.resolve(first, sheet.base);
      if (!/^data:/i.test(first) && !(remote && showsSymbols(face, sets))) return [];
      if (usableUrls(face).some(({ url }) => isSubsetName(url)) && !remote) return [];
      if (!remote) return [{ sheet, face, url: first, isRemote: false }];
      const obstacle: Reason | undefined = download
        ? forbidding(sheet.path, 'font')
        : { code: 'other-host' };
      if (obstacle) site.notices.leaveAlone(remote, obstacle);
      return obstacle || isTextSlice(face) ? [] : [{ sheet, face, url: remote, isRemote: true }];
    }),
  );
  const links = (download ? survey.remoteSheets : []).filter(({ url, path }) => {
    const obstacle =
      survey.whyUneditable(path) ?? forbidding(path, 'style') ?? forbidding(path, 'font');
    if (obstacle) site.notices.leaveAlone(url, obstacle);
    return !obstacle;
  });
  // All at once, so that dead links are waited on together. A font's failure is told below.
  const copying = new Map<string, Promise<string | undefined>>();
  const [copies] = await Promise.all([
    Promise.all(
      links.map(({ url, integrity }) =>
        ensure(copying, `${url} ${integrity}`, () => copyOfSheet(moving, url, integrity, 0)),
      ),
    ),
    Promise.allSettled(faces.map(async ({ url, isRemote }) => isRemote && moving.download?.(url))),
  ]);

  const moved: string[] = [];
  for (const { sheet, face, url, isRemote } of faces) {
    const subject = isRemote ? { file: url } : { file: sheet.path, family: face.family };
    const font = await fontOf(moving, face, url, subject, sets);
    if (!font) continue;
    const obstacle: Reason | undefined =
      work.whyUneditable(sheet) ??
      (work.bundle?.keepsInline?.(sheet.path) ? { code: 'inlined' } : undefined) ??
      forbidding(sheet.path, 'font') ??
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
    if (isRemote) noteFetched(moving, face, sheet.base, path);
    else moved.push(path);
    editIn(sheet.path).push(...shifted(replacingSources(face.descriptors, src), sheet.offset));
  }
  for (const [index, { path, base, start, end }] of links.entries()) {
    const copy = copies[index];
    if (copy) editIn(path).push({ start, end, text: urlFrom(base, copy) });
  }
  for (const [path, { base }] of moving.fetched.size > 0 ? survey.pages : []) {
    // There, the stylesheet on the other host still wants its font.
    if (forbidding(path, 'style') ?? forbidding(path, 'font')) continue;
    const preloads = remotePreloadEdits(survey, path, (remote) => {
      const copy = moving.fetched.get(fontAddress(remote));
      return copy && urlFrom(base, copy);
    });
    if (preloads.length > 0 && !survey.whyUneditable(path)) editIn(path).push(...preloads);
  }
  for (const [path, some] of edits) site.edit(path, some);
  return { hasEdited: edits.size > 0, moved };
}

/** Why the page or stylesheet at a path cannot load such a file from the site. */
function policyObstacles({
  survey,
  policies,
}: Work): (path: string, kind: Loaded) => Reason | undefined {
  const holderFor = (path: string, kind: Loaded): string | undefined => {
    const any = policies.forbidder(kind);
    if (any === undefined) return undefined;
    const pages = survey.pages.has(path)
      ? [path]
      : [...survey.pages].flatMap(([page, { sheets }]) =>
          sheets.some((sheet) => sheet.path === path) ? page : [],
        );
    // A script may put a fragment, or a stylesheet that no page links, into any page.
    if (!pages.some((page) => survey.pages.get(page)?.isWhole)) return any;
    return pages.map((page) => policies.forbidder(kind, page)).find(Boolean);
  };
  return (path, kind) => {
    const holder = holderFor(path, kind);
    return holder === undefined
      ? undefined
      : { code: 'forbidden-by-policy', holder, directive: `${kind}-src` };
  };
}

function noteFetched({ fetched }: Moving, face: FontFace, base: string, path: string): void {
  for (const { url } of usableUrls(face))
    fetched.set(fontAddress(parseUrl(url, base)?.href ?? url), path);
}

/** What a `<base>` has before the site's root. */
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

/** Undefined for a text font, and for one that stays where it is. */
async function fontOf(
  { shelf, download, survey }: Work,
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
    if (!asIconFont(await shelf.open(data, labelOf(subject)), [face.family], sets))
      return undefined;
    if (isData && data.length < MIN_EMBEDDED_BYTES) {
      survey.site.notices.leaveAlone(subject, { code: 'small-data-url' });
      return undefined;
    }
    const [extension, hint] = FORMATS[data.toString('latin1', 0, 4)] ?? ['ttf', 'truetype'];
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

/** The path of its copy in the site. Undefined where it has no icon font, or cannot be had. */
async function copyOfSheet(
  work: Moving,
  url: string,
  integrity: string | undefined,
  depth: number,
): Promise<string | undefined> {
  const { site } = work.survey;
  let [css, base]: [Stylesheet?, string?] = [];
  try {
    const got = await (work.download as Download)(url);
    if (!matchesIntegrity(got.data, integrity))
      throw new Error('it does not match the integrity hash of its link');
    css = readStylesheet(decodeText(got.data));
    base = got.url;
  } catch (error) {
    site.notices.leaveAlone(url, { code: 'not-fetched', cause: messageOf(error) });
    return undefined;
  }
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
        return fontOf(work, face, address, { file: address.slice(0, 200) }, sets);
      }),
    ),
    Promise.all(imports.map((one) => copyOfSheet(work, absolute(one.url), undefined, depth + 1))),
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

  const others = [...css.urls(), ...css.imports].filter(
    (other) =>
      !/^(#|data:)/i.test(other.url) &&
      !edits.some(({ start, end }) => other.start >= start && other.end <= end),
  );
  const text = applyEdits(css.text, [
    ...edits,
    ...others.map((other) => ({ ...other, text: absolute(other.url) })),
  ]);
  // Its map stays behind. The mark says that it is UTF-8, as the other host's header did.
  const copy =
    (/\P{ASCII}/u.test(text) ? '\ufeff' : '') +
    text.replace(/\/\*# sourceMappingURL=[^*]*\*\//, '');
  const path = `${FOLDER}/${safeName(posix.parse(fileNameOf(url)).name)}.${contentHash(url + copy).slice(0, 8)}.css`;
  site.add(path, Buffer.from(copy));
  return path;
}
