import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { iconweld, project, readJson, root } from '../../support/project.ts';
import { svg } from '../../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const DOT = svg('<circle cx="12" cy="12" r="9"/>');

test('init writes a valid config for the app, and never overwrites one', () => {
  project(
    {
      'src/App.vue': '<i class="si si-logo si-clock">',
      'src/assets/icons/logo.svg': DOT,
      'public/a.txt': '',
      'dist/old.js': '"si-bell"',
    },
    ['bootstrap-icons'],
  );
  expect(iconweld('init').stdout).toContain('npx iconweld build');
  const config = readJson(CONFIG);
  expect(config).toMatchObject({
    outDir: 'public/iconweld',
    merge: true,
    sources: [{ provider: 'svg' }, { provider: 'bi' }],
  });
  const validate = new Ajv({ strict: false }).compile(readJson(`${root}/dist/schema.json`));
  expect([
    validate(config),
    validate({ ...config, merge: 1 }),
    validate({ sources: [{ provider: 'bi', axes: {} }] }),
  ]).toEqual([true, false, false]);
  expect(iconweld('build').stdout).toMatch(/Built 2 icons.*\nFonts: \d+ B, down from [\d.]+ kB/);
  expect(iconweld('init', '--out', 'other')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
  expect(readJson(CONFIG)).toEqual(config);
});

test('a build straight after init, with no icon in use, says how to get one', () => {
  project({}, ['bootstrap-icons']);
  iconweld('init');
  expect(iconweld('build')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('iconweld add SOURCE:NAME'),
  });
});

test('init names the package that the markup needs', () => {
  project({ 'index.html': '<i class="fas fa-home">' }, []);
  expect(iconweld('init').stderr).toContain('npm install --save-dev @fortawesome/fontawesome-free');
});
