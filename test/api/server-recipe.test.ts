import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { link } from '../support/browser.ts';
import { wrongGlyphs } from '../support/pixels.ts';
import { installed, project, read, root, write } from '../support/project.ts';

const [, RECIPE] = /```js file=icon-styles\.mjs\n([^]*?)```/.exec(
  read(join(root, 'docs/outputs.md')),
);

/** Runs the manual's recipe on all the lists at once, in a process that must leave no trace. */
function serve(lists) {
  project({ 'icon-styles.mjs': RECIPE, 'lists.json': lists }, ['iconweld', 'bootstrap-icons']);
  write({
    'server.mjs': `import { readFileSync } from 'node:fs';
      import { iconStyles } from './icon-styles.mjs';
      const lists = JSON.parse(readFileSync('lists.json', 'utf8'));
      console.log(JSON.stringify(await Promise.all(lists.map(iconStyles))));`,
  });
  const listing = () => [readdirSync('.'), readdirSync('node_modules')];
  const before = listing();
  const { stdout, stderr } = spawnSync(process.execPath, ['server.mjs'], { encoding: 'utf8' });
  expect(stderr).toBe('');
  expect(listing()).toEqual(before);
  return JSON.parse(stdout);
}

test("overlapping calls each give their own icons, which draw as the vendor's", async () => {
  const lists = [
    ['house', 'bell', 'gear'],
    ['star', 'house'],
  ];
  const results = serve(lists);
  const vendor = link(installed('bootstrap-icons/font/bootstrap-icons.css'));
  for (const [index, { css, warnings }] of results.entries()) {
    expect(warnings).toEqual([]);
    expect(css.match(/url\("?[^:)]*/g)).toEqual([expect.stringMatching(/data$/)]);
    expect(css.includes('si-star')).toBe(index === 1);
    const cases = lists[index].map((name) => ({
      label: name,
      expected: `<i class="bi bi-${name}"></i>`,
      actual: `<i class="si si-${name}"></i>`,
    }));
    expect(await wrongGlyphs(vendor, `<style>${css}</style>`, cases)).toEqual([]);
  }
});

test('unknown and hostile names change nothing in the CSS', () => {
  const odd = [
    'no-such-icon',
    '</style><script>alert(1)</script>',
    'bell"}body{display:none}',
    '../icons/bell',
    'bell\n',
    '*',
    '__proto__',
    'constructor',
    '\0',
    '',
    'x'.repeat(100_000),
  ];
  const [plain, mixed, unknown, empty] = serve([['house'], ['house', '__all__', ...odd], odd, []]);
  expect(plain.css).toContain('.si-house');
  expect(mixed.css).toBe(plain.css);
  expect(mixed.warnings).toHaveLength(odd.length);
  expect([unknown.css, empty.css]).toEqual(['', '']);
});
