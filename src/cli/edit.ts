import { configPath } from '../core/config/find-and-read.ts';
import { copyOf, readEditable, saveEditable } from '../project/edit/load-and-save.ts';
import { IconEditor } from '../project/edit/icon-editor.ts';
import { shownPath } from '../base/disk/paths.ts';
import { print, printStatus, warn } from './terminal.ts';

export async function edit(
  action: 'add' | 'remove' | 'update',
  references: string[],
  flags: { config?: string },
): Promise<void> {
  const cwd = process.cwd();
  const file = await readEditable(configPath(cwd, flags.config));
  const editor = new IconEditor(copyOf(file.data), file.dir, cwd);
  for (const reference of references) await editor[action](reference);
  editor.notes.forEach(warn);

  const { written, changes } = saveEditable(file, editor.config);
  const name = shownPath(cwd, file.path);
  if (changes.length === 0) print(`${name} needs no change.`);
  else
    print(
      `${written ? `Changed ${name}` : `${name} is code, so make this change yourself`}:\n  ${changes.join('\n  ')}`,
    );
  printStatus('Then run: iconweld build');
}
