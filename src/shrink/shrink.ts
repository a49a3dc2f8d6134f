// In: a site's files. Out: subsets of its icon fonts and the edited files, in the order in which to
// write them. Nothing here changes the disk.
import { posix } from 'node:path';
import type { FontReader } from '../font/reader.ts';
import type { Notices, Reason } from '../site/notices/notices.ts';
import { analyse, type AnalyseChoices, type Analysis } from './analyse/analyse.ts';
import type { SiteInput } from './analyse/read-site.ts';
import { findUnknownClasses } from '../site/uses/unknown-classes.ts';
import { cut, type CutChoices, type CutSite } from './cut/cut.ts';
import { deliver, type Delivery } from './deliver/deliver.ts';
import { edit } from './edit/edit.ts';
import { savingsOf } from './report/estimate.ts';
import { warnOfRisks } from './report/findings.ts';
import type { Savings } from './report/savings.ts';

export type Choices = AnalyseChoices & CutChoices;

/** `stages` has the files to write, in order, and `removed` those to delete afterwards. */
export interface Shrunk extends Pick<Delivery, 'stages' | 'removed'> {
  savings: Savings;
  /** The whole font of each of `savings.fonts`. */
  readers: FontReader[];
  notices: Notices;
}

export async function shrink(input: SiteInput, choices: Choices): Promise<Shrunk> {
  const { analysis, ...cutSite } = await analyseAndCut(input, choices);
  const { cuts } = cutSite;
  const edited = edit(analysis, cutSite, choices);
  const { stages, removed, precached } = deliver(analysis, edited);

  const { survey, uses } = analysis;
  warnOfRisks(analysis, cuts, precached);
  for (const warning of findUnknownClasses(survey, [...uses.fonts.keys()], input.proofread ?? []))
    survey.site.notices.warn(warning);
  return {
    stages,
    removed,
    savings: savingsOf(analysis, cutSite, edited, precached),
    readers: cuts.map(({ faces }) => faces[0].font.reader),
    notices: survey.site.notices,
  };
}

/**
 * Analysis moves fonts out of data URLs, but one that gets no subset must stay inline. That is known
 * only after cutting, so both stages then run again with that font in `staysInline`.
 */
export async function analyseAndCut(
  input: SiteInput,
  choices: Choices,
  staysInline = new Map<string, Reason>(),
): Promise<CutSite & { analysis: Analysis }> {
  const analysis = await analyse(input, choices, staysInline);
  const { cuts, named } = await cut(analysis, choices);
  const cutPaths = new Set(cuts.flatMap(({ faces }) => faces.map(({ path }) => path)));
  const movedButNotCut = analysis.moved.filter((path) => !cutPaths.has(path));
  if (movedButNotCut.length === 0) return { analysis, cuts, named };
  const { leftAlone } = analysis.survey.site.notices;
  for (const path of movedButNotCut)
    staysInline.set(posix.basename(path), leftAlone.get(path) ?? { code: 'unused' });
  return analyseAndCut(input, choices, staysInline);
}
