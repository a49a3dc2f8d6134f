import { expect } from 'vitest';
import { iconweld, readJson } from './project.ts';

export const FA5 = '@fortawesome/fontawesome-free=fa5';
export const FA_CSS = 'node_modules/@fortawesome/fontawesome-free/css';
export const page = (sheets, body) =>
  `<!doctype html><meta charset="utf-8">\n${sheets.map((href) => `<link rel="stylesheet" href="${href}">\n`).join('')}${body}`;

export function initAndBuild({ slices = false } = {}) {
  const init = iconweld('init', '--yes');
  expect(init.status, init.stderr).toBe(0);
  const build = iconweld('build', '--json', ...(slices ? [] : ['--no-slices']));
  expect(build.status, build.stderr).toBe(0);
  return { init, config: readJson('iconweld.config.json'), ...JSON.parse(build.stdout) };
}
