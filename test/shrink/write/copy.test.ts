import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesIn, iconweld, project, read, snapshot, write } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';
import { CSS, FONT, LINK, pageWith, smallSite } from '../../support/small-site.ts';

/** Moves a file or folder, and leaves a link to it. */
function moveAndLink(from, to) {
  renameSync(from, to);
  symlinkSync(resolve(to), from);
}

test('pruning needs a copy where git tracks the files, and only there', async () => {
  smallSite();
  const git = (...args) => execFileSync('git', args, { stdio: 'ignore' });
  git('init');
  git('add', 'site');
  const before = snapshot('site');
  expect(iconweld('shrink', 'site', '--prune')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/git tracks site\/css\/icons\.css.*--out/),
  });
  expect((await shrink({ prune: true, dryRun: true })).warnings.join()).toContain('git tracks');
  await shrink({ prune: true, outDir: 'out' });
  expect(snapshot('site')).toEqual(before);
  git('rm', '--cached', 'site/css/icons.css');
  await shrink({ prune: true });
  expect(read('site/css/icons.css')).toBe(read('out/css/icons.css'));
  expect(read('site/css/icons.css')).not.toContain('.i-bell');
});

describe('a copy', () => {
  test.for(['out', 'site/small'])(
    'in %s is what shrinking in place gives, each time',
    async (outDir) => {
      smallSite({ 'run.sh': 'true', '.nojekyll': '' });
      chmodSync('site/run.sh', 0o755);
      await shrink({ outDir });
      const { '.iconweld-site.json': _manifest, ...copy } = snapshot(outDir);
      expect(await shrink({ outDir })).toMatchObject({ written: [], removed: [], pages: 1 });
      expect([read('site/css/icons.css'), statSync(`${outDir}/run.sh`).mode & 0o777]).toEqual([
        CSS,
        0o755,
      ]);
      rmSync(outDir, { recursive: true });
      await shrink();
      expect(copy).toEqual(snapshot('site'));
    },
  );

  test('has the packages too, also those that no page links', async () => {
    project(
      {
        'site/index.html': pageWith(LINK.replace('css/', 'node_modules/@a/icons/css/')),
        'site/node_modules/other/index.js': '',
        'site/node_modules/@a/more/index.js': '',
        'site/node_modules/@a/icons/css/icons.css': CSS,
        'site/node_modules/@a/icons/fonts/icons.woff2': FONT,
        'site/node_modules/@a/icons/LICENSE': 'free',
      },
      [],
    );
    moveAndLink('site/node_modules/@a/icons', 'store');
    const { fonts } = await shrink({ outDir: 'out' });
    const packaged = ['LICENSE', 'css/icons.css', 'fonts/icons.woff2'].map(
      (path) => `node_modules/@a/icons/${path}`,
    );
    expect(filesIn('out')).toEqual(
      [
        '.iconweld-site.json',
        'index.html',
        'node_modules/other/index.js',
        'node_modules/@a/more/index.js',
        fonts[0].subset,
        ...packaged,
      ].toSorted(),
    );
  });

  test('loses its stale files, but none that are new or edited', async () => {
    smallSite({ 'old/a.txt': 'a', 'b.txt': 'b' });
    const [{ subset }] = (await shrink({ outDir: 'out' })).fonts;
    for (const path of ['site/old', 'site/b.txt']) rmSync(path, { recursive: true });
    write({ 'out/b.txt': 'edited', 'out/CNAME': 'mine' });
    expect((await shrink({ outDir: 'out', keep: ['i-bell'] })).removed).toEqual([
      subset,
      'old/a.txt',
    ]);
    expect([read('out/b.txt'), read('out/CNAME'), existsSync('out/old')]).toEqual([
      'edited',
      'mine',
      false,
    ]);
  });

  test.for(['foreign', 'edited'])('is not written over a file that is %s', async (kind) => {
    smallSite();
    if (kind === 'edited') await shrink({ outDir: 'out' });
    write({ 'out/index.html': 'mine' });
    const before = snapshot('.');
    await expect(shrink({ outDir: 'out', keep: ['i-bell'] })).rejects.toThrow(
      /not overwrite[^]*index\.html/,
    );
    expect(snapshot('.')).toEqual(before);
  });

  test('is not written through a link', async () => {
    smallSite();
    for (const dir of ['out', 'outside']) mkdirSync(dir);
    symlinkSync('../outside', 'out/css');
    await expect(shrink({ outDir: 'out' })).rejects.toThrow('outside the output folder');
    expect([filesIn('out'), filesIn('outside')]).toEqual([[], []]);
  });
});
