// Predicts what a cut would keep, in order to warn of icons that an earlier cut has dropped.
import type { NamedText } from '../../base/text/source-text.ts';
import type { ShrunkFont } from '../../shrink/report/savings.ts';
import { analyseAndCut } from '../../shrink/shrink.ts';
import type { Session } from '../bundle/session.ts';
import type { BundleFiles } from './bundle-files.ts';
import { requestFor } from './request.ts';

/** Nothing is written or printed. */
export async function predictFonts(session: Session, bundle: BundleFiles): Promise<ShrunkFont[]> {
  const { input, choices } = await requestFor(session, bundle, session.shrink);
  const { cuts } = await analyseAndCut(input, choices);
  return cuts.map(({ report }) => report);
}

const lastCuts = new WeakMap<Session, { bundle: BundleFiles; kept: string[] }>();

const iconsWithoutFallback = (fonts: ShrunkFont[]): string[] =>
  fonts.flatMap(({ icons, fallback }) => (fallback ? [] : icons));

export function rememberCut(session: Session, bundle: BundleFiles, fonts: ShrunkFont[]): void {
  lastCuts.set(session, { bundle, kept: iconsWithoutFallback(fonts) });
}

/** Astro emits its CSS with the server build, before the scripts of its islands are bundled. */
export async function warnOfIconsInLateScripts(
  session: Session,
  scripts: NamedText[],
): Promise<void> {
  const { bundle, kept = [] } = lastCuts.get(session) ?? {};
  if (!bundle || kept.length === 0) return;
  const fonts = await predictFonts(session, { ...bundle, scripts });
  const late = iconsWithoutFallback(fonts).filter((name) => !kept.includes(name));
  if (late.length > 0)
    session.warn(
      `Scripts that were bundled after the fonts were cut may name these icons, which would not draw. Keep those that you use with shrink: { keep: ${JSON.stringify(late)} }.`,
    );
}
