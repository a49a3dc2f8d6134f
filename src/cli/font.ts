import { statSync } from 'node:fs';
import { join } from 'node:path';
import { subsetFont } from '../text-font/subset-font-file.ts';
import { formatBytes } from '../figures.ts';
import { print, warn } from './terminal.ts';

interface FontFlags {
  text?: string;
  unicodes?: string;
  scan?: string[];
  formats: string;
  out: string;
  css?: boolean;
}

export async function font(
  file: string,
  { out, formats, text, unicodes, scan, css }: FontFlags,
): Promise<void> {
  const options = {
    text,
    unicodes,
    scan,
    css,
    formats: formats.split(','),
    outDir: out,
    loggerOptions: { silent: true },
  };
  const { files, warnings } = await subsetFont(file, options);
  warnings.forEach(warn);
  const before = `, from ${formatBytes(statSync(file).size)}`;
  for (const { name, data } of files)
    print(`${join(out, name)}: ${formatBytes(data.length)}${name.endsWith('.css') ? '' : before}`);
}
