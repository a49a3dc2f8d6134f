import { spawn } from 'node:child_process';
import { startStudio } from '../studio/server.ts';
import { print, printStatus } from './terminal.ts';

function openBrowser(url: string): void {
  const openers: Record<string, string | undefined> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => printStatus('Open that address in a browser.'))
    .unref();
}

export async function studio(flags: {
  config?: string;
  port?: number;
  open: boolean;
}): Promise<void> {
  const url = await startStudio(process.cwd(), flags.config, flags.port);
  print(`iconweld studio: ${url}`);
  printStatus('Press Ctrl+C to stop.');
  if (flags.open) openBrowser(url);
}
