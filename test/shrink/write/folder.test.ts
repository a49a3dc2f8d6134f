import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ConfigError, shrinkSite } from 'iconweld';
import { describe, expect, test } from 'vitest';
import { filesIn, installed, read, snapshot, write } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';
import { CSS, LINK, pageWith, smallSite } from '../../support/small-site.ts';

const iconCount = async (options) => (await shrink(options)).fonts[0].icons.length;

/** Moves a file or folder, and leaves a link to it. */
function moveAndLink(from, to) {
  renameSync(from, to);
  symlinkSync(resolve(to), from);
}

describe('the folder', () => {
  test('has its dot folders read, but not node_modules or .git', async () => {
    const page = (icon) => pageWith(LINK.replace('css/', '/css/'), icon);
    smallSite({
      '.well/a.html': page('heart'),
      'node_modules/a/a.html': page('bell'),
      '.git/a.html': page('bell'),
    });
    expect(await shrink()).toMatchObject({ pages: 2, fonts: [{ icons: { length: 2 } }] });
  });

  test('keeps its modes, and a second run writes nothing', async () => {
    smallSite();
    chmodSync('site/css/icons.css', 0o440);
    expect((await shrink()).written).toContain('css/icons.css');
    expect(statSync('site/css/icons.css').mode & 0o777).toBe(0o440);
    expect(await shrink()).toMatchObject({ written: [], removed: [] });
  });

  test.for([{}, { outDir: 'out' }])(
    'is not touched by a dry run, which lists the same: %o',
    async (options) => {
      smallSite();
      const before = snapshot('.');
      const dry = await shrink({ ...options, dryRun: true });
      expect([snapshot('.'), existsSync('out')]).toEqual([before, false]);
      expect(dry).toEqual(await shrink(options));
    },
  );

  test.for([{}, { outDir: 'out' }])('is taken in turns by runs at once: %o', async (options) => {
    smallSite();
    const results = await Promise.all([shrink(options), shrink(options)]);
    expect(results.map(({ written }) => written.length > 0)).toEqual([true, false]);
    expect(filesIn('.').filter((path) => path.includes('busy'))).toEqual([]);
  });

  test('may hold a huge file, which gets a warning if it is text', async () => {
    smallSite({ 'film.mp4': '', 'data.csv': 'a,b\n'.repeat(2000) });
    for (const file of ['film.mp4', 'data.csv']) truncateSync(`site/${file}`, 129e6);
    expect(await shrink({ dryRun: true })).toMatchObject({
      fonts: [{ icons: ['i-star'] }],
      warnings: [expect.stringMatching(/^data\.csv was not read.*129.00 MB, over the limit/)],
    });
  });

  test('may hold a name that is not UTF-8, which gets a warning', async () => {
    smallSite();
    mkdirSync(Buffer.from('site/caf\xe9', 'latin1'));
    const { warnings } = await shrink();
    rmdirSync(Buffer.from('site/caf\xe9', 'latin1'));
    expect(warnings).toEqual([expect.stringContaining('its name is not UTF-8')]);
  });

  test('is all that a URL can reach', async () => {
    const hrefs = [
      '..%2Fouter.css',
      '..%5Couter.css',
      'css',
      'index.html/a.css',
      `${'a'.repeat(300)}.css`,
    ];
    smallSite({
      'index.html': pageWith(hrefs.map((href) => LINK.replace('css/icons.css', href)).join('')),
    });
    rmSync('site/css/icons.css');
    write({ 'outer.css': CSS.replace('../', '') });
    expect(await shrink()).toMatchObject({ fonts: [], written: [] });
  });

  test.for([
    ['missing', {}, /missing does not exist/],
    ['package.json', {}, /is not a folder/],
    [7, {}, /not 7/],
    ['site', { outDir: 'site' }, /holds the site itself/],
    ['site', { outDir: '.' }, /holds the site itself/],
    ['site', { outDir: 'package.json' }, /is a file/],
    ['site', { keep: [''] }, /"keep\[0\]"/],
  ])('cannot be %s with %o', async ([dir, options, message]) => {
    smallSite();
    const error = await shrinkSite(dir, options).catch((caught) => caught);
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message).toMatch(message);
  });
});

describe('a link', () => {
  test.for(['css', 'css/icons.css', 'fonts'])(
    'that takes %s outside is read, and not written through',
    async (path) => {
      smallSite();
      moveAndLink(`site/${path}`, 'outside');
      const before = snapshot('.');
      expect((await shrink()).leftAlone).toEqual([
        {
          file: 'fonts/icons.woff2',
          code: 'linked-outside',
          reason: expect.stringContaining('--out'),
        },
      ]);
      expect(snapshot('.')).toEqual(before);
      expect(await iconCount({ outDir: 'out' })).toBe(1);
      expect(snapshot('.')).toMatchObject(before);
    },
  );

  test('within the site stays a link', async () => {
    smallSite();
    moveAndLink('site/css/icons.css', 'site/css/icons.v1');
    await shrink();
    expect(lstatSync('site/css/icons.css').isSymbolicLink()).toBe(true);
    expect(read('site/css/icons.v1')).toContain('unicode-range');
  });

  test('to a twin outside is replaced', async () => {
    smallSite({ 'css/icons.css.gz': gzipSync(CSS) });
    moveAndLink('site/css/icons.css.gz', 'twin');
    const { twin } = snapshot('.');
    await shrink();
    expect([snapshot('.').twin, lstatSync('site/css/icons.css.gz').isFile()]).toEqual([twin, true]);
  });

  test('in a circle, or to nothing, is passed over', async () => {
    smallSite();
    for (const [name, target] of Object.entries({
      up: '..',
      top: '../..',
      'self.css': 'self.css',
      'gone.css': 'x',
    }))
      symlinkSync(target, `site/css/${name}`);
    expect(await shrink()).toMatchObject({ pages: 1, fonts: [{ used: true }] });
  });

  test('that gives one file two different edits stops the run', async () => {
    smallSite({
      'v2/index.html': pageWith(LINK, 'bell'),
      'v2/fonts/icons.woff2': readFileSync(installed('fa5/webfonts/fa-solid-900.woff2')),
    });
    symlinkSync('../css', 'site/v2/css');
    const before = snapshot('.');
    await expect(shrink()).rejects.toThrow(/are one file.*--out/);
    expect(snapshot('.')).toEqual(before);
  });
});
