import { statSync } from 'node:fs';
import { join } from 'node:path';
import { subsetFont, type SubsetFontOptions } from '../text-font/subset-font-file.ts';
import { formatBytes } from '../base/text/figures.ts';
import { print, printStatus, warn } from './terminal.ts';

type FontFlags = Omit<SubsetFontOptions, 'formats'> & { formats: string; out: string };

export async function font(file: string, { out, formats, ...flags }: FontFlags): Promise<void> {
  const options = {
    ...flags,
    formats: formats.split(','),
    outDir: out,
    loggerOptions: { silent: true },
  };
  const { files, warnings } = await subsetFont(file, options, (url, done) =>
    printStatus(`Page ${done + 1}: ${url}`),
  );
  warnings.forEach(warn);
  const before = `, from ${formatBytes(statSync(file).size)}`;
  for (const { name, data } of files)
    print(`${join(out, name)}: ${formatBytes(data.length)}${name.endsWith('.css') ? '' : before}`);
}
