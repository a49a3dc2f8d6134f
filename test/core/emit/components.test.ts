import { buildSync } from 'esbuild';
import { build } from 'iconweld';
import { compileScript as compileOldScript, parse as parseOld } from 'oldest-vue/compiler-sfc';
import { beforeEach, expect, test } from 'vitest';
import { compileScript, parse } from 'vue/compiler-sfc';
import { show } from '../../support/browser.ts';
import { evaluate, typeErrors } from '../../support/generated-code.ts';
import { project, quiet, read, write } from '../../support/project.ts';

beforeEach(
  () =>
    void project({}, [
      '@fortawesome/fontawesome-free',
      'material-icons',
      'react',
      'react-dom',
      '@types/react',
      'vue',
      'oldest-vue',
    ]),
);

const make = (outDir, options) =>
  build({
    ...quiet,
    outDir,
    writeOutFiles: ['css', 'react', 'vue'],
    sources: [{ provider: 'fa', icons: ['clock', '500px'] }],
    ...options,
  });

const EVERY_HELPER = `size: '2x', fixedWidth: true, listItem: true, border: true, pull: 'left', animation: 'spin', reverse: true, rotate: 90, flip: 'both', stack: '1x', inverse: true`;

test('the types allow only the styles of an icon and the helpers of a build', async () => {
  await make('all', { aliases: { time: 'clock' } });
  await make('few', { cssChoices: ['sizing'] });
  await make('none', { cssChoices: [] });
  const cases = [
    ['all', `name: 'clock', variant: 'regular', label: 'Time', ${EVERY_HELPER}`, true],
    ['all', `name: 'time', variant: 'regular'`, true],
    ['few', `name: '500px', size: 'lg'`, true],
    ['none', `name: 'clock'`, true],
    ['all', `name: '500px', variant: 'regular'`, false],
    ['all', `name: 'time', variant: 'brands'`, false],
    ['all', `name: 'clok'`, false],
    ['all', `name: 'clock', size: '11x'`, false],
    ['all', `name: 'clock', rotate: 45`, false],
    ['few', `name: 'clock', animation: 'spin'`, false],
    ['none', `name: 'clock', size: 'lg'`, false],
  ];
  const files = {};
  for (const dir of ['all', 'few', 'none']) {
    const { script, scriptSetup } = parse(read(`${dir}/Icon.vue`)).descriptor;
    // As Vue's own checker sees a generic component: a function of its props.
    files[`${dir}/vue.ts`] = `${script.content}\nvoid [iconMarkup, withHelpers];
      export declare function Icon<${scriptSetup.attrs.generic}>(props: ${/defineProps<(.*?)>\(\)/s.exec(scriptSetup.content)[1]}): void;`;
    const calls = cases
      .filter(([of]) => of === dir)
      .flatMap(([, props, isRight]) =>
        ['React', 'Vue'].map(
          (kind) => `${isRight ? '' : '// @ts-expect-error\n'}${kind}({ ${props} });`,
        ),
      );
    files[`${dir}/app.tsx`] =
      `import { createRef } from 'react'; import React from './Icon'; import { Icon as Vue } from './vue';
      <React name="clock" ref={createRef<HTMLElement>()} className="a" onClick={() => {}} />;
      // @ts-expect-error
      <React name="500px" variant="regular" />;
      // @ts-expect-error
      <React name="clock" ref={createRef<number>()} />;
      ${calls.join('\n')}`;
  }
  expect(typeErrors(files)).toBe('');
});

test('both components give their element, add the helpers and keep a ligature from translators', async () => {
  write({
    'art/dot.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="M2 2h9v9H2z"/></svg>',
  });
  await make('out', {
    vendorClasses: true,
    sources: [
      { provider: 'svg', dir: 'art' },
      { provider: 'mi', icons: ['home'], styles: ['outlined'] },
    ],
  });
  write({
    'vue-icon.ts': compileScript(parse(read('out/Icon.vue')).descriptor, {
      id: 'icon',
      inlineTemplate: true,
    }).content,
  });
  const contents = `import { createElement, createRef } from 'react'; import { flushSync } from 'react-dom'; import { createRoot } from 'react-dom/client';
    import { createApp, h, ref } from 'vue'; import ReactIcon from './out/Icon'; import VueIcon from './vue-icon';
    const host = () => document.body.appendChild(document.createElement('p'));
    window.seen = [{ name: 'dot', ${EVERY_HELPER} }, { name: 'home', border: false }].flatMap((props) => {
      const [react, vue] = [createRef(), ref()];
      flushSync(() => createRoot(host()).render(createElement(ReactIcon, { ...props, ref: react })));
      createApp({ render: () => h(VueIcon, { ...props, ref: vue }) }).mount(host());
      return [react.current, vue.value.element].map((i) => [i.getAttributeNames().sort().join(), [...i.classList].sort(), i.translate, i.textContent]);
    });`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  const page = await show('<main></main>');
  await page.addScriptTag({ content: outputFiles[0].text });
  const classes =
    'dot 2x fw li border pull-left spin spin-reverse rotate-90 flip-both stack-1x inverse'
      .split(' ')
      .map((name) => `si-${name}`);
  const dot = ['aria-hidden,class', ['si', ...classes].toSorted(), true, ''];
  const home = ['aria-hidden,class,translate', ['material-icons-outlined'], false, 'home'];
  expect(await page.evaluate('seen')).toEqual([dot, dot, home, home]);
  for (const name of classes) expect(read('out/css/all.css')).toContain(`.${name}`);
});

test("React's component can be called as a function", async () => {
  await make('out');
  const lines =
    evaluate(`import { renderToStaticMarkup } from 'react-dom/server'; import { Icon } from './out/Icon';
    console.log(renderToStaticMarkup(Icon({ name: 'clock', size: '2x' })));`);
  expect(lines).toEqual(['<i aria-hidden="true" class="si si-clock si-2x"></i>']);
});

test("Vue 2.7 compiles Vue's component, with its props", async () => {
  await make('out');
  const { content } = compileOldScript(parseOld({ source: read('out/Icon.vue') }), { id: 'icon' });
  write({ 'vue-icon.ts': content.replaceAll(/from ['"]vue['"]/g, "from 'oldest-vue'") });
  const lines = evaluate(`import Vue from 'oldest-vue'; import Icon from './vue-icon';
    console.log(new Vue({ ...Icon, propsData: { name: 'clock', border: '' } })._setupState.classes.value);`);
  expect(lines).toEqual(['si si-clock si-border']);
});
