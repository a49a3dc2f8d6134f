import { openAvailableSources } from '../project/sources/available-sources.ts';
import { findConfigFile, loadConfigFile } from '../core/config/find-and-read.ts';
import { searcher } from '../project/sources/search.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { print, printStatus, warn } from './terminal.ts';

export async function search(
  words: string[],
  flags: { config?: string; limit: number; json?: boolean },
): Promise<void> {
  const cwd = process.cwd();
  const file =
    (flags.config ?? findConfigFile(cwd)) === undefined
      ? undefined
      : await loadConfigFile(cwd, flags.config);
  const availableSources = await openAvailableSources(file?.config, file?.dir ?? cwd, warn);
  if (availableSources.length === 0) {
    throw new IconweldError(
      'No icon package is installed. Install one: npm install --save-dev @fortawesome/fontawesome-free',
    );
  }
  const found = searcher(availableSources)(words.join(' '));
  const shown = found.slice(0, flags.limit);
  if (flags.json) print(JSON.stringify(shown));
  if (found.length === 0)
    throw new IconweldError(`No icon matches "${words.join(' ')}". Try another word.`);
  if (flags.json) return;
  const width = shown.reduce((most, { id }) => Math.max(most, id.length), 0);
  for (const { id, styles } of shown)
    print(
      `${id.padEnd(width)}  ${styles.filter((style) => style !== 'normal').join(', ')}`.trimEnd(),
    );
  if (found.length > shown.length)
    printStatus(`${found.length - shown.length} more. See them with --limit ${found.length}.`);
}
