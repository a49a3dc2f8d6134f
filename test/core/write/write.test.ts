import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, watch } from 'node:fs';
import { promisify } from 'node:util';
import { BiProvider, FaFreeProvider, subsetIconfont } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import {
  cli,
  filesIn,
  fixture,
  iconweld,
  project,
  quiet,
  read,
  readJson,
  rejectedByOts,
  snapshot,
  write,
} from '../../support/project.ts';

beforeEach(() => void project());

const make = (icons, options) =>
  subsetIconfont([new FaFreeProvider(icons)], 'out', { ...quiet, ...options });
const config = (icons, more) => ({
  outDir: 'out',
  merge: true,
  hashFileNames: true,
  sources: [{ provider: 'bi', icons }],
  ...more,
});

function missingFonts() {
  const sheets = filesIn('out/css').filter((file) => file.endsWith('.css'));
  const urls = sheets.flatMap((file) => read(`out/css/${file}`).match(/webfonts\/[\w.-]+/g) ?? []);
  expect(urls.length).toBeGreaterThan(0);
  return urls.filter((url) => !existsSync(`out/${url}`));
}

test('stale files go; files that iconweld did not write, or that were edited, stay', async () => {
  await make(['clock', 'github']);
  write({
    'out/css/mine.css': 'a{}',
    'out/webfonts/mine.woff2': 'x',
    'out/scss/fa-brands.scss': '// edited',
  });
  await make(['clock']);
  expect(filesIn('out').filter((file) => /brands|mine/.test(file))).toEqual([
    'css/mine.css',
    'scss/fa-brands.scss',
    'webfonts/mine.woff2',
  ]);
});

test.for(['index.html', 'css/all.css', 'webfonts/fa-solid-900.woff2'])(
  "the user's own %s is not overwritten",
  async (file) => {
    write({ [`out/${file}`]: 'mine' });
    await expect(make(['clock'])).rejects.toThrow(/did not write these files/);
    expect(snapshot('out')).toEqual({ [file]: 'mine' });
  },
);

test("subset-iconfont's output is replaced, and so is ours without its manifest", async () => {
  write({
    'out/metadata.json': '{"a":{"svgDataObjects":[]}}',
    'out/webfonts/fa-solid-900.woff2': 'old',
  });
  await make(['clock']);
  rmSync('out/.iconweld-files.json');
  await make(['bell']);
  expect(Object.keys(readJson('out/metadata.json'))).toEqual(['bell']);
  expect(rejectedByOts('out')).toEqual([]);
});

test('a failed build leaves the folder as it was', async () => {
  await make(['clock']);
  const before = snapshot('out');
  await expect(make(['bell', 'nope'], { strict: true })).rejects.toThrow('nope');
  expect(snapshot('out')).toEqual(before);
  mkdirSync('out/css/fa-brands.css');
  await expect(make(['github'])).rejects.toThrow(/Cannot write to/);
  expect(snapshot('out')).toEqual(before);
});

test('neither a link nor a tampered manifest reaches outside the output folder', async () => {
  await make(['clock']);
  write({ 'victim.css': read('out/css/all.css') });
  const manifest = readJson('out/.iconweld-files.json');
  manifest.files['../victim.css'] = manifest.files['css/all.css'];
  write({ 'out/.iconweld-files.json': manifest });
  rmSync('out/css/all.css');
  symlinkSync('../../victim.css', 'out/css/all.css');
  await make(['bell']);
  expect(read('victim.css')).toContain('si-clock');

  mkdirSync('elsewhere');
  rmSync('out/webfonts', { recursive: true });
  symlinkSync('../elsewhere', 'out/webfonts');
  await expect(make(['bell'])).rejects.toThrow(/is a link to .*elsewhere/);
  expect(readdirSync('elsewhere')).toEqual([]);
});

test('a write that the disk refuses halfway changes nothing', () => {
  write({ 'iconweld.config.json': config(['gem']) });
  expect(iconweld('build').status).toBe(0);
  const before = snapshot('out');
  write({ 'iconweld.config.json': config(['x', 'tree']) });
  // Files of over 8 kB fail, as on a full disk: the fonts fit and the gallery does not.
  const limited = spawnSync(
    'bash',
    ['-c', 'ulimit -f 8; exec "$0" "$1" build', process.execPath, cli],
    { encoding: 'utf8' },
  );
  expect([limited.status, limited.stderr]).toEqual([1, expect.stringContaining('Cannot write to')]);
  expect(snapshot('out')).toEqual(before);
});

test.for([
  [
    'ignores-case',
    { fontFileName: 'MyIcons', webfontDir: 'Fonts' },
    { fontFileName: 'myicons', webfontDir: 'fonts' },
  ],
  ['busy', { fontFileName: 'old' }, { lockFile: 'lock.json' }],
])('a second build on a disk that is %s ends as a fresh one does', ([disk, first, second]) => {
  const buildWith = (options, ...flags) => {
    write({ 'iconweld.config.json': config(['gem'], options) });
    return spawnSync(process.execPath, [...flags, cli, 'build'], { encoding: 'utf8' });
  };
  buildWith(first);
  expect(buildWith(second, '--require', fixture(`disks/${disk}.cjs`))).toMatchObject({
    status: 0,
    stderr: '',
  });
  buildWith({ ...second, outDir: 'fresh' });
  expect(snapshot('out')).toEqual(snapshot('fresh'));
});

test.for([/\.tmp$/, /^subset-iconfont\..*woff2$/])(
  'a build killed at %s leaves whole files, and the next one tidies up',
  async (moment) => {
    write({ 'iconweld.config.json': config(['gem']) });
    iconweld('build');
    write({ 'iconweld.config.json': config(['__all__']) });
    const child = spawn(process.execPath, [cli, 'build'], { stdio: 'ignore' });
    const watcher = watch('out/webfonts', (_, name) => moment.test(name) && child.kill('SIGKILL'));
    await once(child, 'exit');
    watcher.close();
    expect([missingFonts(), rejectedByOts('out')]).toEqual([[], []]);
    expect(readJson('out/metadata.json').gem).toBeDefined();

    await subsetIconfont([new BiProvider(['x'])], 'fresh', { merge: true, hashFileNames: true });
    write({ 'iconweld.config.json': config(['x']) });
    expect(iconweld('build').status).toBe(0);
    expect(snapshot('out')).toEqual(snapshot('fresh'));
  },
);

test('builds at once into one folder, cache and lock file end in one whole result', async () => {
  const names = ['gem', 'x', 'tree', 'bell'];
  for (const name of names) write({ [`${name}.json`]: config([name], { lockFile: 'icons.lock' }) });
  await Promise.all(
    names.map((name) =>
      promisify(execFile)(process.execPath, [cli, 'build', '-c', `${name}.json`]),
    ),
  );
  const { codePoints } = readJson('icons.lock');
  expect(Object.values(codePoints).toSorted()).toEqual(
    names.map((name) => `bi:${name}`).toSorted(),
  );
  const [[winner, { unicode }]] = Object.entries(readJson('out/metadata.json'));
  expect(codePoints[`U+${unicode.toUpperCase()}`]).toBe(`bi:${winner}`);
  expect(read('out/css/all.min.css')).toContain(`.si-${winner}::before`);
  expect([missingFonts(), filesIn('out/webfonts').length]).toEqual([[], 2]);
});
