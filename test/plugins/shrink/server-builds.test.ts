// Each build has a process of its own, as when a script runs two commands.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { filesIn, project, read, write } from '../../support/project.ts';

const SCRIPTS = {
  vite: `import iconweld from 'iconweld/vite'; import { build } from 'vite';
    const side = isServer ? { ssr: 'server.js', outDir: 'backend' } : { rollupOptions: { input: 'main.js' } };
    await build({ logLevel: 'error', ssr: { noExternal: true }, build: side, plugins: [iconweld({ shrink })] });`,
  rspack: `import iconweld from 'iconweld/rspack'; import { rspack } from '@rspack/core';
    const side = isServer
      ? { name: 'server', target: 'node', entry: './server.js', output: { path: process.cwd() + '/backend' } }
      : { entry: './main.js', output: { clean: true } };
    const module = { rules: [{ test: /\\.css$/, type: 'css' }] };
    rspack({ mode: 'production', ...side, module, plugins: [iconweld({ shrink })] }, () => {});`,
};

function app(bundler) {
  project(
    {
      'package.json': { type: 'module' },
      'node_modules/nav/index.js': `export const nav = '<i class="fa-solid fa-rocket"></i><i class="fa-brands fa-github"></i>';`,
      'server.js': `import { nav } from 'nav'; console.log(nav);`,
      'main.js': `import '@fortawesome/fontawesome-free/css/all.css'; console.log('fa-solid fa-bell');`,
      'build.mjs': `const [target, ...keep] = process.argv.slice(2);
        const isServer = target === 'server'; const shrink = { prune: true, keep }; ${SCRIPTS[bundler]}`,
    },
    ['@fortawesome/fontawesome-free', 'iconweld', 'vite', '@rspack/core'],
  );
}

/** Returns the warnings. */
function build(...args) {
  const { status, stderr } = spawnSync(process.execPath, ['build.mjs', ...args], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  return stderr.split('\n').filter((line) => line.includes('[iconweld] warn'));
}

const output = () => filesIn('dist').map((file) => [file, read(`dist/${file}`)]);
const LOST = [expect.stringMatching(/server's build may name (?=.*"fa-rocket")(?=.*"fa-github")/)];

test.for(Object.keys(SCRIPTS))(
  "in %s, an earlier server build never changes the client's, and its lost icons are named",
  (bundler) => {
    app(bundler);
    expect(build('client')).toEqual([]);
    const first = output();
    expect(build('server')).toEqual(LOST);
    expect(build('client')).toEqual(LOST);
    expect(output()).toEqual(first);

    expect(build('server', 'fa-rocket', 'fa-github')).toEqual([]);
    write({ 'server.js': 'console.log(1);' });
    expect([build('server'), build('client')]).toEqual([[], []]);
  },
);
