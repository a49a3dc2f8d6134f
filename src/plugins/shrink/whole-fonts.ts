import { join } from 'node:path';
import { isDirectory } from '../../base/disk/paths.ts';
import { formatBytes } from '../../base/text/figures.ts';
import { analyseAndCut } from '../../shrink/shrink.ts';
import { isFontPath } from '../../site/file-kinds.ts';
import { inWords } from '../../site/notices/notices.ts';
import type { Session } from '../bundle/session.ts';
import { mayHaveFonts, type BundleFiles } from './bundle-files.ts';
import { packageRoot, projectTexts } from './project-texts.ts';
import { referencedPublicStylesheets, publicFile } from './public-files.ts';
import { requestFor } from './request.ts';

/** Warns of each icon font that visitors would still download whole. */
export async function warnOfWholeFonts(session: Session, given: BundleFiles): Promise<void> {
  // Emptied, and not left out: a browser would go on to the face's next format.
  const files = new Map(
    [...given.files].map(([path, data]) => [
      path,
      isFontPath(path) && session.isOwnFont(data) ? Buffer.alloc(0) : data,
    ]),
  );
  // Next and Nuxt serve that folder without telling the bundler.
  const publicDir = given.publicDir ?? join(packageRoot(session.root), 'public');
  const bundle = { ...given, files, publicDir };
  const texts = isDirectory(publicDir)
    ? await projectTexts(session.root, session.bundlerOutDir)
    : [];
  for (const path of await referencedPublicStylesheets(publicDir, texts))
    if (!files.has(path)) files.set(path, publicFile(publicDir, path) ?? Buffer.alloc(0));
  if (!mayHaveFonts(bundle)) return;
  const { input, choices } = await requestFor(session, bundle);
  const { analysis, cuts } = await analyseAndCut(input, choices);
  const warnOf = (file: string, bytes: number, advice: string): void =>
    session.warn(`The icon font ${file} is shipped whole, with ${formatBytes(bytes)}. ${advice}`);
  for (const { file, before } of cuts.map(({ report }) => report).filter(({ used }) => used))
    warnOf(
      file,
      before,
      session.shrink || !given.files.has(file)
        ? 'To cut it, run iconweld shrink on the built site.'
        : 'To cut it, give the plugin shrink: true. To keep it, give shrink: false.',
    );
  for (const [file, reason] of analysis.survey.site.notices.leftAlone) {
    if (reason.code === 'no-stylesheet')
      warnOf(file, files.get(file)?.length ?? 0, inWords(reason));
    else if (/^https?:/.test(file))
      session.warn(
        `The icons of ${file} come whole from another host. For a stylesheet, iconweld shrink --fetch on the built site serves a subset.`,
      );
  }
}
