import { defineConfig } from 'vitest/config';

/** Together these take under two minutes: they test rules, and few need a browser or cut slices. */
const QUICK = [
  'test/{api,base,font,mcp,site,text-font}/**/*.test.ts',
  'test/core/{scan/*,plan/lock-file}.test.ts',
  'test/providers/{catalogues,svg}.test.ts',
  'test/svg/faults.test.ts',
  'test/shrink/{analyse,deliver,earlier,edit,fetch,report,write}/*.test.ts',
  'test/plugins/{mode,shrink/mode,shrink/vite,bundle/set-ups}.test.ts',
  'test/promises.test.ts',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'quick' ? QUICK : ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // A worker loads and warms up the bundlers, Playwright and our WebAssembly once, for all its files.
    // So a test must put back whatever it changes in its process.
    isolate: false,
    restoreMocks: true,
    // `iconweld` in a test is the built package, loaded by Node as a user's program loads it.
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
  },
}));
