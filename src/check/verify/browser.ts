import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join, resolve } from 'node:path';
import type * as Playwright from 'playwright-core';
import { ConfigError, IconweldError, messageOf } from '../../base/errors/errors.ts';

const OLDEST_PLAYWRIGHT = '1.48';

const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
  'microsoft-edge-stable',
];

function usualPaths(): string[] {
  const {
    PATH = '',
    PROGRAMFILES,
    LOCALAPPDATA,
    'PROGRAMFILES(X86)': programFilesX86,
  } = process.env;
  if (process.platform === 'win32') {
    const programs = [
      'Google/Chrome/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
      'Chromium/Application/chrome.exe',
    ];
    return programs.flatMap((program) =>
      [PROGRAMFILES, programFilesX86, LOCALAPPDATA].flatMap((dir) =>
        dir ? join(dir, program) : [],
      ),
    );
  }
  const apps = process.platform === 'darwin' ? ['Google Chrome', 'Microsoft Edge', 'Chromium'] : [];
  return [
    ...apps.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...COMMANDS.flatMap((name) =>
      PATH.split(delimiter)
        .filter(Boolean)
        .map((dir) => join(dir, name)),
    ),
  ];
}

/** Looks in the project first, since under `npx` iconweld itself is installed elsewhere. */
function loadPlaywright(): typeof Playwright {
  for (const from of [join(process.cwd(), 'index.js'), import.meta.url]) {
    const require = createRequire(from);
    try {
      require.resolve('playwright-core');
    } catch {
      continue;
    }
    const { version } = require('playwright-core/package.json') as { version: string };
    if (version.localeCompare(OLDEST_PLAYWRIGHT, 'en', { numeric: true }) < 0)
      throw new IconweldError(
        `Opening pages needs playwright-core ${OLDEST_PLAYWRIGHT} or later, and ${version} is installed. Update it: npm install --save-dev playwright-core@latest`,
      );
    return require('playwright-core') as typeof Playwright;
  }
  throw new IconweldError(
    'Opening pages needs playwright-core, which downloads no browser. Install it: npm install --save-dev playwright-core',
  );
}

/**
 * Launches the browser at `path`, or else the machine's Chrome, Edge or Chromium. With `onlyHosts`,
 * no other host name resolves.
 */
export async function launchBrowser(
  path?: string,
  onlyHosts?: string[],
): Promise<Playwright.Browser> {
  if (path !== undefined && !existsSync(path))
    throw new ConfigError(
      `--browser names ${resolve(path)}, which does not exist. Give the path of Chrome, Edge or Chromium.`,
    );
  const { chromium } = loadPlaywright();
  const executablePath =
    path ?? [...usualPaths(), chromium.executablePath()].find((one) => existsSync(one));
  if (executablePath === undefined)
    throw new IconweldError(
      'No Chrome, Edge or Chromium was found. Install one, or run: npx playwright-core install chromium. If you have one, give its path with --browser.',
    );
  // Block hosts in the resolver, since Playwright's routing sees neither redirects nor `preconnect`
  // and `dns-prefetch`.
  const exclusions = onlyHosts?.map((host) => `, EXCLUDE ${host.replace(/^\[|\]$/g, '')}`).join('');
  const args = exclusions ? [`--host-resolver-rules=MAP * ~NOTFOUND${exclusions}`] : [];
  try {
    return await chromium.launch({ executablePath: resolve(executablePath), args });
  } catch (cause) {
    throw new IconweldError(
      `Cannot start ${executablePath}: ${messageOf(cause).split('\n')[0]}. Give the path of Chrome, Edge or Chromium with --browser.`,
      { cause },
    );
  }
}
