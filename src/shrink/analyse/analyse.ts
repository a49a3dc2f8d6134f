// The first stage. In: a site's files. Out: its icon fonts, and the icons that it uses in each.
import { contentHash } from '../../base/text/content-hash.ts';
import { decodeFont } from '../../font/decode.ts';
import { findFaces, FontCache, type Faces } from '../../site/fonts/find-faces.ts';
import type { Decode, IconFont } from '../../site/fonts/icon-font.ts';
import type { Reason } from '../../site/notices/notices.ts';
import { Policies } from '../../site/policies.ts';
import { keptBy, savedIcons } from '../../site/uses/keep.ts';
import { missPolicy } from '../../site/uses/on-miss.ts';
import { findUses } from '../../site/uses/find-uses.ts';
import type { Uses } from '../../site/uses/uses.ts';
import type { Store } from '../cut/slices.ts';
import { guardableFonts } from '../guard/reach.ts';
import { noteLooseFonts, noteOtherIcons } from './other-icons.ts';
import { giveOwnFiles } from './own-files.ts';
import { frozenSheets, readAgain, readSite, type ReadSite, type SiteInput } from './read-site.ts';

export interface AnalyseChoices {
  keep?: string[];
  /** Whether the words of a file are ignored. */
  isExcluded?(path: string): boolean;
  prune?: boolean;
  guard?: boolean;
  store?: Store;
}

export interface Analysis extends ReadSite {
  faces: Faces;
  uses: Uses;
  policies: Policies;
  /** The ligature fonts that the guard could watch. */
  guardable: ReadonlySet<IconFont>;
  /** The files that were fetched, or taken out of data URLs. */
  created: string[];
  /** The fonts in `created` that came from data URLs. */
  moved: string[];
}

/** A smaller font is unpacked too quickly to be worth its room in the cache. */
const MIN_CACHED_FONT_BYTES = 1e6;

function cachedDecode(store: Store): Decode {
  return (bytes, label) =>
    bytes.length < MIN_CACHED_FONT_BYTES
      ? decodeFont(bytes, label)
      : store.through(`decoded ${contentHash(bytes)}`, () => decodeFont(bytes, label));
}

/** `staysInline` has the fonts that are to stay in their data URLs, by file name, with the reason. */
export async function analyse(
  input: SiteInput,
  { keep = [], isExcluded, prune = false, guard, store }: AnalyseChoices = {},
  staysInline: ReadonlyMap<string, Reason> = new Map(),
): Promise<Analysis> {
  const { download } = input;
  const unedited = readSite(input, 'shrink');
  const fontCache = new FontCache(store && cachedDecode(store));
  const policies = new Policies(unedited.survey, unedited.scanned);
  const { hasEdited, moved } = await giveOwnFiles({
    ...unedited,
    fontCache,
    policies,
    download,
    staysInline,
  });
  const read = hasEdited ? readAgain(unedited) : unedited;
  const { survey, scanned } = read;
  const { notices, added } = survey.site;

  // Report what cannot be shrunk: icons from outside the site's stylesheets, fonts that no stylesheet
  // declares, and fonts that an earlier run cut and whose original is gone.
  noteOtherIcons(survey, download !== undefined);
  await noteLooseFonts(survey, scanned, fontCache);
  for (const reason of frozenSheets(read).values()) {
    if (reason.code === 'original-gone') notices.leaveAlone(reason.font, reason);
    if (reason.code === 'rules-gone') notices.leaveAlone(reason.sheet, reason);
  }

  const faces = await findFaces(survey, fontCache);
  const fonts = [...new Set(faces.icons.map(({ font }) => font))];
  // A file from `verify --save` adds its names to `keep`.
  const namesToKeep = [...keep, ...scanned.flatMap(({ text }) => savedIcons(text) ?? [])];
  const kept = keptBy(namesToKeep, fonts, survey.sets, notices);
  const guardable = guardableFonts(survey, faces.icons);
  // What a visitor would see in place of an icon whose use is not found.
  const onMiss = missPolicy(prune, guard ? guardable : undefined);
  const compiled = input.bundle?.compiled;
  const uses = findUses({ survey, faces, scanned, compiled, kept, policy: onMiss, isExcluded });
  return { ...read, faces, uses, policies, guardable, created: [...added.keys()], moved };
}
