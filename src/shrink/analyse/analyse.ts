// The first stage. In: a site's files. Out: its icon fonts, and the icons that it uses in each.
import { findFaces, FontCache, type Faces } from '../../site/fonts/find-faces.ts';
import type { Reason } from '../../site/notices/notices.ts';
import { Policies } from '../../site/policies.ts';
import { keptBy, savedIcons } from '../../site/uses/keep.ts';
import { missPolicy } from '../../site/uses/on-miss.ts';
import { findUses, type Uses } from '../../site/uses/uses.ts';
import { reachOf, type Reach } from '../guard/reach.ts';
import { noteLooseFonts, noteOtherIcons } from './other-icons.ts';
import { giveOwnFiles } from './own-files.ts';
import { frozenSheets, readAgain, readSite, type ReadSite, type SiteInput } from './read-site.ts';

export interface AnalyseChoices {
  keep?: string[];
  /** Whether the words of a file are ignored. */
  isExcluded?(path: string): boolean;
  prune?: boolean;
  guard?: boolean;
}

export interface Analysis extends ReadSite {
  faces: Faces;
  uses: Uses;
  /** Where the guard could work, whether or not it is asked for. */
  reach: Reach;
  /** The files that were fetched, or taken out of data URLs. */
  created: string[];
  /** Of those, the fonts from data URLs. */
  moved: string[];
}

/** `staysInline` has the fonts that are to stay in their data URLs, by file name, with the reason. */
export async function analyse(
  input: SiteInput,
  { keep = [], isExcluded, prune = false, guard }: AnalyseChoices = {},
  staysInline: ReadonlyMap<string, Reason> = new Map(),
): Promise<Analysis> {
  const { download } = input;
  const first = readSite(input, 'shrink');
  const shelf = new FontCache();
  const policies = new Policies(first.survey, first.scanned);
  const { hasEdited, moved } = await giveOwnFiles({
    ...first,
    shelf,
    policies,
    download,
    staysInline,
  });
  const read = hasEdited ? readAgain(first) : first;
  const { survey, scanned } = read;
  const { notices, added } = survey.site;
  noteOtherIcons(survey, download !== undefined);
  await noteLooseFonts(survey, scanned, shelf);
  for (const reason of frozenSheets(read).values())
    if (reason.code === 'original-gone') notices.leaveAlone(reason.font, reason);

  const faces = await findFaces(survey, shelf);
  const fonts = [...new Set(faces.icons.map(({ font }) => font))];
  const names = [...keep, ...scanned.flatMap(({ text }) => savedIcons(text) ?? [])];
  const kept = keptBy(names, fonts, survey.sets, notices);
  const reach = reachOf(survey, faces.icons, policies);
  const policy = missPolicy(prune, guard ? reach.fonts : undefined);
  const uses = findUses({ survey, faces, scanned, kept, policy, isExcluded });
  return { ...read, faces, uses, reach, created: [...added.keys()], moved };
}
