// The manual's package, packed and installed, in apps that have no compiler.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { build } from 'iconweld';
import { expect, test } from 'vitest';
import { show } from '../../support/browser.ts';
import { typeErrors } from '../../support/generated-code.ts';
import {
  cli,
  filesIn,
  installed,
  project,
  quiet,
  read,
  root,
  write,
} from '../../support/project.ts';

const recipe = read(join(root, 'docs/recipes.md')).split('## Publish an icon package')[1];
const [config, manifest] = Array.from(
  recipe.matchAll(/^```\w+\n([^]*?)^```/gm),
  ([, code]) => code,
);

const FRAMEWORKS = ['react', 'react-dom', '@types/react', 'vue'];

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  expect(stderr).toBe('');
  return stdout.trim();
}

const APPS = `import { createElement } from 'react'; import { createSSRApp, h } from 'vue';
import { Icon as ReactIcon } from '@acme/icons/react'; import VueIcon from '@acme/icons/vue';
const icons = [{ name: 'bell' }, { name: 'gem', variant: 'regular', label: 'Gem', flip: 'both', rotate: 90, border: true }];
export const reactApp = createElement('p', null, ...icons.map((props) => createElement(ReactIcon, props)));
export const vueApp = createSSRApp({ render: () => h('p', icons.map((props) => h(VueIcon, props))) });`;

const SERVER = `import { renderToString as react } from 'react-dom/server'; import { renderToString as vue } from 'vue/server-renderer';
import { iconClass } from '@acme/icons'; import { reactApp, vueApp } from './apps.mjs';
console.log(JSON.stringify([iconClass('bell'), react(reactApp), await vue(vueApp)]));`;

const CLIENT = `import { flushSync } from 'react-dom'; import { hydrateRoot } from 'react-dom/client'; import { reactApp, vueApp } from './apps.mjs';
window.complaints = [];
console.warn = console.error = (message) => complaints.push(String(message));
flushSync(() => hydrateRoot(document.querySelector('#react'), reactApp, { onRecoverableError: console.error }));
vueApp.mount('#vue');`;

const TYPED_APP = `import { createRef } from 'react'; import { createApp, h } from 'vue';
import { codePoints, iconClass, type IconName } from '@acme/icons'; import ReactIcon from '@acme/icons/react'; import VueIcon from '@acme/icons/vue';
const name: IconName = 'bell';
codePoints[name].toFixed(iconClass(name, 'regular').length);
<ReactIcon name="bell" size="2x" ref={createRef<HTMLElement>()} className="a" />;
createApp({}).component('Icon', VueIcon);
h(VueIcon, { name: 'bell', size: '2x', class: 'a', onClick() {} });
new VueIcon({ name: 'bell', variant: 'regular' }).element?.focus();
// @ts-expect-error
iconClass('bel');
// @ts-expect-error
<ReactIcon name="bell" variant="solid" />;
// @ts-expect-error
new VueIcon({ name: 'bell', variant: 'solid' });
// @ts-expect-error
h(VueIcon, { name: 'bel' });`;

test("the manual's package passes the linters, and renders on a server in plain Node", async () => {
  project({ 'iconweld.config.json': config, 'package.json': manifest });
  mkdirSync('node_modules/.bin');
  symlinkSync(cli, 'node_modules/.bin/iconweld');
  execSync('npm pack --silent --offline');
  const tarball = resolve('acme-icons-1.0.0.tgz');
  node(installed('.bin/publint'), '--strict', tarball);
  const scripts = ['--entrypoints', '.', 'react', 'vue'];
  node(
    installed('.bin/attw'),
    tarball,
    '--profile',
    'esm-only',
    '--no-definitely-typed',
    ...scripts,
  );

  project({ 'apps.mjs': APPS, 'server.mjs': SERVER, 'client.mjs': CLIENT }, FRAMEWORKS);
  const home = 'node_modules/@acme/icons';
  mkdirSync(home, { recursive: true });
  execFileSync('tar', ['-xzf', tarball, '-C', home, '--strip-components=1']);
  expect(typeErrors({ 'app.tsx': TYPED_APP })).toBe('');

  const [classes, react, vue] = JSON.parse(node('server.mjs'));
  expect(classes).toBe('si si-bell');
  const page = await show(`<div id="react">${react}</div><div id="vue">${vue}</div>`);
  const { outputFiles } = buildSync({
    entryPoints: [resolve('client.mjs')],
    bundle: true,
    write: false,
    define: {
      __VUE_OPTIONS_API__: 'true',
      __VUE_PROD_DEVTOOLS__: 'false',
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'true',
    },
  });
  await page.addScriptTag({ content: outputFiles[0].text });
  expect(await page.evaluate('complaints')).toEqual([]);
  const icons = [
    { class: 'si si-bell', 'aria-hidden': 'true' },
    {
      class: 'si si-regular si-gem si-border si-rotate-90 si-flip-both',
      role: 'img',
      'aria-label': 'Gem',
    },
  ].map((icon) => ({ ...icon, class: icon.class.split(' ').toSorted() }));
  const seen = await page.$$eval('i', (all) =>
    all.map((i) => ({
      ...Object.fromEntries([...i.attributes].map(({ name, value }) => [name, value])),
      class: [...i.classList].toSorted(),
    })),
  );
  expect(seen).toEqual([...icons, ...icons]);
});

test("only a chosen component is compiled, and it keeps a vendor's markup", async () => {
  project({}, ['material-icons', 'vue']);
  write({
    'package.json': { type: 'module' },
    'page.js': "iconText('home')",
    'server.js': `import { h } from 'vue'; import { renderToString } from 'vue/server-renderer'; import { Icon } from './out/vue.js';
      console.log(await renderToString(h(Icon, { name: 'home', class: 'big' })));`,
  });
  await build({
    ...quiet,
    outDir: 'out',
    scan: 'page.js',
    vendorClasses: true,
    fallback: false,
    writeOutFiles: ['module', 'vue'],
    sources: [{ provider: 'mi', styles: ['outlined'] }],
  });
  expect(
    filesIn('out')
      .filter((file) => /\.[jt]s$/.test(file))
      .toSorted(),
  ).toEqual(['index.d.ts', 'index.js', 'vue.d.ts', 'vue.js']);
  expect(node('server.js')).toBe(
    '<i class="material-icons-outlined big" aria-hidden="true" translate="no">home</i>',
  );
});
