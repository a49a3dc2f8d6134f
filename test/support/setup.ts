import fc from 'fast-check';
import { afterAll } from 'vitest';
import { closeBrowser } from './browser.ts';
import { removeProjects } from './project.ts';

fc.configureGlobal({ seed: 20_261_221, numRuns: Number(process.env.FUZZ_RUNS ?? 100) });

afterAll(async () => {
  await closeBrowser();
  removeProjects();
});
