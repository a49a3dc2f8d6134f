// Keeps visitors from downloading the whole fonts through Vite's output: preload tags, unused files, a precache manifest.
import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import type { Rollup } from 'vite';
import { isDirectory } from '../../../base/disk/paths.ts';
import { inWords } from '../../../site/notices/notices.ts';
import { fileNameOf, withFileName } from '../../../site/addresses.ts';
import { retargetPreloads } from '../../../shrink/edit/preloads.ts';
import { applyEdits, type Edit } from '../../../base/text/edits.ts';
import { encodePath } from '../../../base/text/url-escapes.ts';
import type { Session } from '../../bundle/session.ts';
import { isStyleSource, projectTexts } from '../project-texts.ts';
import { publicFile } from '../public-files.ts';
import type { ViteCut } from './cut.ts';

const FONT = /\.(woff2?|[ot]tf|eot|svg)$/i;
const CODE_PATH = /\.([cm]?[jt]sx?|vue|svelte|astro)$/;

const contentOf = (file: Rollup.OutputAsset | Rollup.OutputChunk): Buffer =>
  Buffer.from(file.type === 'chunk' ? file.code : file.source);

function mentions(content: Buffer | string, fileName: string): boolean {
  const name = posix.basename(fileName);
  return content.includes(name) || content.includes(encodePath(name));
}

function preloadEdits(html: string, path: string, fonts: ViteCut['fonts']): Edit[] {
  return retargetPreloads(html, path, (url, written) => {
    const font = fonts.find(({ whole }) => posix.basename(whole) === fileNameOf(url));
    if (!font) return undefined;
    const subset = encodePath(posix.relative(posix.dirname(font.whole), font.subset));
    return { href: withFileName(written, subset), format: 'woff2' };
  });
}

/** A script that has a font's URL may do anything with it, so it only gets a warning. */
export function preloadSubsets(
  session: Session,
  bundle: Rollup.OutputBundle,
  cuts: ViteCut[],
  isServer: boolean,
): void {
  const fonts = cuts.flatMap((cut) => cut.fonts);
  const files = Object.values(bundle);
  for (const page of files) {
    if (page.type !== 'asset' || !page.fileName.endsWith('.html')) continue;
    const html = contentOf(page).toString();
    page.source = applyEdits(html, preloadEdits(html, page.fileName, fonts));
  }
  for (const { whole: font } of isServer ? [] : fonts) {
    const scripts = files.flatMap((file) =>
      file.type === 'chunk' && mentions(file.code, font) && !file.code.includes('@font-face')
        ? file.fileName
        : [],
    );
    if (scripts.length > 0)
      session.warn(inWords({ code: 'whole-font-named', files: scripts, font }));
  }
}

/** Removes the fonts among `candidates` that no file refers to any more. */
export async function removeUnreferencedFonts(
  session: Session,
  bundle: Rollup.OutputBundle,
  candidates: string[],
): Promise<void> {
  const files = Object.values(bundle);
  const contents = files
    .filter(({ fileName }) => !/\.(woff2?|[ot]tf|eot|map)$/i.test(fileName))
    .map(contentOf);
  // A server's code may import the font, and count on the client's build to emit it.
  const sources = (await projectTexts(session.root, session.bundlerOutDir)).filter(
    ({ path }) => !isStyleSource(path),
  );
  for (const fileName of candidates.filter((name) => FONT.test(name))) {
    const font = bundle[fileName] as Rollup.OutputAsset | undefined;
    if (!font || contents.some((content) => mentions(content, fileName))) continue;
    const isNamed = sources.some(
      ({ path, text }) =>
        mentions(text, fileName) ||
        (CODE_PATH.test(path) && font.names?.some((name) => mentions(text, name))),
    );
    if (isNamed) continue;
    delete bundle[fileName];
    for (const file of files)
      if (file.type === 'chunk') file.viteMetadata?.importedAssets.delete(fileName);
  }
}

/** Prints the figures after the service worker is written, since they depend on its precache manifest. */
export function reportAfterServiceWorker(
  session: Session,
  outDir: string,
  cuts: ViteCut[],
  log: (lines: string[]) => void,
): void {
  const lists = (isDirectory(outDir) ? readdirSync(outDir) : [])
    .filter((name) => /\.m?js$/.test(name))
    .map((name) => ({ name, text: publicFile(outDir, name)?.toString() ?? '' }))
    .filter(({ text }) => /\brevision["']?\s*:\s*(null|["'`])/.test(text));
  for (const { fonts, summary } of cuts) {
    const precached = new Set<string>();
    for (const { file, whole } of fonts.filter((font) => publicFile(outDir, font.whole))) {
      const list = lists.find(({ text }) => mentions(text, whole));
      const advice = `add globIgnores: ['**/${posix.basename(whole)}'] to Workbox's options. An icon that the subset lacks then needs the network.`;
      if (list) {
        precached.add(file);
        session.warn(
          `${list.name} precaches ${whole}, so every visitor still downloads all of it. To leave it out, ${advice}`,
        );
      } else if (lists.length === 0)
        session.warn(
          `The service worker is not written yet. If it precaches fonts, every visitor still downloads all of ${whole}, which the estimate does not count. To leave it out, ${advice}`,
        );
    }
    log(summary(precached));
  }
}
