// In: a shrunk site's files. Out: the writes and removals that give back the original.
import { findFaces } from '../site/fonts/find-faces.ts';
import { Policies } from '../site/policies.ts';
import { frozenSheets, readSite, type SiteInput } from './analyse/read-site.ts';
import { deliver } from './deliver/deliver.ts';
import { editPreloads } from './edit/preloads.ts';
import { addGuard, stillGuarded } from './guard/guard.ts';
import { noSavings } from './report/savings.ts';
import type { Shrunk } from './shrink.ts';

export async function undo(input: SiteInput): Promise<Shrunk> {
  const read = readSite(input, 'undo');
  const { survey } = read;
  const { site } = survey;
  const frozen = frozenSheets(read);
  const { icons } = await findFaces(survey);
  for (const [{ path }, reason] of frozen) {
    site.notices.leaveAlone(path, reason);
    site.revert(path);
  }
  // For a page that was edited since, or shrunk by a release that kept no journal.
  const unfrozen = icons.filter(({ sheet }) => !frozen.has(sheet));
  editPreloads(survey, unfrozen, new Map());
  addGuard(survey, new Policies(survey, read.scanned), stillGuarded(survey, frozen.keys()));
  const { stages, removed } = deliver(read, {
    created: [],
    ours: new Set(),
    fonts: new Set(),
    companions: new Map(),
  });
  return {
    stages,
    removed,
    savings: noSavings(survey.pageCount),
    readers: [],
    notices: site.notices,
  };
}
