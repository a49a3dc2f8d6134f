import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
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
import { createServer } from 'node:http';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ConfigError, shrinkSite } from 'iconweld';
import { describe, expect, onTestFinished, test } from 'vitest';
import { download } from '../../src/shrink/fetch/download.ts';
import {
  filesIn,
  iconweld,
  installed,
  project,
  read,
  snapshot,
  write,
} from '../support/project.ts';
import { shrink, unsliced } from '../support/shrink.ts';
import { CSS, FONT, LINK, pageWith, smallSite } from '../support/small-site.ts';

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

describe('the command', () => {
  test('sums up, and takes --scan and --keep more than once', () => {
    smallSite();
    write({ 'views/a.twig': '<i class="i i-heart">', 'mail/b.twig': '<i class="i i-bell">' });
    const scanned = iconweld(
      'shrink',
      '--scan',
      'views/*',
      '--scan',
      'mail/*',
      'site',
      '--dry-run',
    );
    expect(scanned.stdout).toMatch(
      /^Icons: fonts\/icons.woff2\n {2}3 of 31 icons, [\d.]+ kB to .*A missed icon loads .*\nEstimate for the icons of 1 page: .*% less \(fonts .*, icon CSS .* gzipped\).\nDry run: it would write 2 files in site.\n$/,
    );
    const kept = iconweld(
      'shrink',
      'site',
      '--keep',
      'i-heart, i-star',
      '--keep',
      'i-bell',
      '--json',
    );
    expect(JSON.parse(kept.stdout)).toMatchObject({
      fonts: [{ icons: { length: 3 } }],
      written: { length: 2 },
    });
    expect(iconweld('shrink', 'site', '--prune').stdout).toMatch(/no fallback.*--keep/);
  });

  test('says so where there is no icon font', () => {
    project({ 'site/index.html': '<!doctype html><p>Text' }, []);
    expect(iconweld('shrink', 'site')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Found no icon font in site (1 page).'),
    });
    expect(iconweld('shrink', '.').stdout).toContain('Nothing to change in this folder.');
  });

  test('gives an error as JSON too', () => {
    project({}, []);
    const { status, stdout } = iconweld('shrink', 'dist', '--json');
    expect([status, JSON.parse(stdout).error]).toEqual([
      2,
      expect.stringContaining('does not exist'),
    ]);
  });
});

describe('a download', () => {
  const ROUTES = {
    '/css/icons.css': (response) => response.end(CSS),
    '/fonts/icons.woff2': (response) => response.end(FONT),
    '/latest': (response) => response.writeHead(302, { location: 'css/icons.css' }).end(),
    '/loop': (response) => response.writeHead(307, { location: '/loop' }).end(),
    '/data': (response) => response.writeHead(302, { location: 'data:,a' }).end(),
    '/missing': (response) => response.writeHead(404).end(),
    '/slow': (response) => response.write('a'),
    '/endless': (response) => response.write(Buffer.alloc(2000)),
    '/packed': (response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(2000))),
    '/dropped': (response) => response.destroy(),
  };

  async function host() {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request);
      ROUTES[request.url](response);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    return { origin: `http://127.0.0.1:${server.address().port}`, requests };
  }

  test('happens only when asked for, as Chrome, and follows redirects', async () => {
    const { origin, requests } = await host();
    project({ 'site/index.html': pageWith(LINK.replace('css/icons.css', `${origin}/latest`)) }, []);
    await shrink();
    expect(requests).toEqual([]);
    expect(await iconCount({ fetch: true })).toBe(1);
    expect(requests.map(({ url }) => url)).toEqual([
      '/latest',
      '/css/icons.css',
      '/fonts/icons.woff2',
    ]);
    expect(requests[1].headers['user-agent']).toMatch(/Chrome\/\d{3}/);
  });

  test.for([
    ['/loop', 'it redirects more than 2 times'],
    ['/data', 'only http and https'],
    ['/missing', 'status 404'],
    ['/slow', 'it took over 1 second'],
    ['/endless', 'over the limit of 1.0 kB'],
    ['/packed', 'over the limit of 1.0 kB'],
    ['/dropped', 'the request failed ('],
  ])('of %s fails: %s', async ([path, reason]) => {
    const { origin } = await host();
    const limits = { seconds: path === '/slow' ? 1 : 30, bytes: 1000, redirects: 2 };
    await expect(download(origin + path, limits)).rejects.toThrow(reason);
  });
});

test('where it finds no icon font, it names the linked stylesheets that are not there', async () => {
  smallSite({ 'pages/a.html': pageWith('<link rel="stylesheet" href="../css/icons.css">') });
  expect((await shrinkSite('site/pages', unsliced)).warnings).toEqual([
    expect.stringContaining('lead to no file (../css/icons.css in a.html)'),
  ]);
  write({ 'site/b.html': pageWith('<link rel="stylesheet" href="gone.css">') });
  expect((await shrink()).warnings).toEqual([]);
});

test('a font that only a gallery shows is not said to have no visitor', async () => {
  const names = Array.from({ length: 50 }, (_, index) => `i-n${index}`);
  smallSite({
    'css/icons.css': CSS + names.map((name) => `.${name}::before{content:"\\f001"}`).join(''),
    'index.html': '<!doctype html>',
    'all.html': pageWith(LINK + names.map((name) => `<i class="i ${name}"></i>`).join('')),
  });
  expect((await shrink()).leftAlone).toEqual([
    {
      file: 'fonts/icons.woff2',
      code: 'only-listed',
      reason: expect.stringContaining('list of icons in all.html'),
    },
  ]);
});

test('where --prune gains nothing, it counts only icons and names the gallery', async () => {
  const css = read(installed('font-awesome/css/font-awesome.css'));
  const icons = [...css.matchAll(/\.(fa-[\w-]+):before/g)].map(
    ([, name]) => `<i class="fa ${name}"></i>`,
  );
  smallSite({
    'css/icons.css': css,
    'fonts/fontawesome-webfont.woff2': readFileSync(
      installed('font-awesome/fonts/fontawesome-webfont.woff2'),
    ),
    'a-shorter-list.html': pageWith(LINK + icons.slice(0, 300).join('')),
    'b.html': pageWith(),
    // The font has blank glyphs for these signs.
    'all.html': pageWith(`${LINK}© ® ™${icons.join('')}`),
  });
  expect((await shrink({ prune: true })).leftAlone).toEqual([
    {
      file: 'fonts/fontawesome-webfont.woff2',
      code: 'no-gain',
      reason: expect.stringMatching(
        /names 675 of its 675 icons.*all\.html has a long list.*--exclude/,
      ),
    },
  ]);
});

test("a family is reported without a minifier's escapes", async () => {
  smallSite({ 'css/icons.css': CSS.replaceAll('Icons', String.raw`Icons\ 5 Free`) });
  expect((await shrink()).fonts[0].family).toBe('Icons 5 Free');
});
