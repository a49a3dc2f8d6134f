import { beforeEach, vi } from 'vitest';
import { filesIn, read } from './project.ts';

/** The options of a plugin, for a test that is not about slices. */
export const UNSLICED = { shrink: { slices: false } };

export const builtFiles = (pattern) => filesIn('dist').filter((file) => pattern.test(file));

export const builtText = (pattern) =>
  builtFiles(pattern)
    .map((file) => read(`dist/${file}`))
    .join('');

export const builtCss = () => builtText(/\.css$/);

/** Silences `console.warn` in each test of the file. The function returned lists that test's warnings. */
export function collectWarnings() {
  let warn;
  beforeEach(() => {
    warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  });
  return () => warn.mock.calls.map(([line]) => line);
}
