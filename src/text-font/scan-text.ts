// Collects the text that the scanned files can draw, including the stylesheets and scripts that
// they link.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { eachScannedFile } from '../base/disk/scanned-files.ts';
import { shownPath } from '../base/disk/paths.ts';
import { fileOnDisk } from '../site/addresses.ts';
import { decodeDeclared } from './charset.ts';
import { readEscapes, readPageText, readScriptText } from './page-text.ts';
import { ShownText } from './shown-text.ts';
import { readStylesheetText } from './stylesheet-text.ts';

type Kind = 'page' | 'template' | 'stylesheet' | 'script' | 'other';

const REMOTE = /^([a-z][\w+.-]*:|\/\/)/i;

function kindOf(path: string): Kind {
  if (/\.(s?css|less)$/i.test(path)) return 'stylesheet';
  if (/\.([sx]?html?|svg|xml)$/i.test(path)) return 'page';
  return /\.(vue|svelte|astro|php|[jt]sx|mdx?|njk|twig|liquid|hbs|ejs|erb|jinja2?|cshtml)$/i.test(
    path,
  )
    ? 'template'
    : 'other';
}

export async function scanText(
  globs: string[],
  cwd: string,
  warn: (message: string) => void,
): Promise<ShownText> {
  const shown = new ShownText();
  const seen = new Set<string>();
  const unread = new Map<string, string>();

  const read = (path: string, kind: Kind, inherited?: string): void => {
    const key = `${kind} ${inherited} ${path}`;
    if (seen.has(key)) return;
    seen.add(key);
    const { text, charset, isGuess } = decodeDeclared(readFileSync(path), inherited);
    if (isGuess)
      warn(
        `${shownPath(cwd, path)} is not UTF-8 and declares no other charset that is known, so it was read as Windows-1252. Declare its charset, or save it as UTF-8.`,
      );
    const follow = (urls: string[], as: Kind, base?: string): void => {
      for (const url of urls.map((one) => one.trim())) {
        const found = fileOnDisk(url, path, cwd, base);
        if (found) read(found, as, charset);
        // Warn only for built files, since a bundler resolves the URLs in sources. Scripts from
        // other hosts seldom draw text.
        else if (/\.(css|[sx]?html?)$/i.test(path) && (as === 'stylesheet' || !REMOTE.test(url)))
          unread.set(url.slice(0, 100), path);
      }
    };
    if (kind === 'stylesheet') follow(readStylesheetText(text, shown), kind);
    if (kind === 'script') readScriptText(text, shown);
    if (kind === 'other') shown.certain.add(text);
    if (kind === 'other' || kind === 'template') readEscapes(text, shown);
    if (kind === 'page' || kind === 'template') {
      const { base, stylesheets, scripts } = readPageText(text, shown);
      follow(stylesheets, 'stylesheet', base);
      follow(scripts, 'script', base);
    }
  };

  await eachScannedFile(globs, { cwd, warn, watch() {} }, (file) =>
    read(resolve(cwd, file), kindOf(file)),
  );
  for (const [url, path] of unread)
    warn(
      `${shownPath(cwd, path)} loads ${url}, which is not on disk and was not scanned. If it adds or changes text, scan a copy of it or use --crawl.`,
    );
  return shown;
}
