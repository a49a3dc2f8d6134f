import { execFileSync } from 'node:child_process';
import fs, { chmodSync, chownSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cli, installed, project, read, snapshot } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';
import { CSS, LINK, pageWith, smallSite, sri, writeSite } from '../../support/small-site.ts';

const BIG_FONT = readFileSync(installed('font-awesome/fonts/fontawesome-webfont.woff2'));
const EMBEDDED = CSS.replace(
  '../fonts/icons.woff2',
  `data:font/woff2;base64,${BIG_FONT.toString('base64')}`,
);
const linkTo = (href, more = '') => `<link rel="stylesheet" href="${href}" ${more}>`;
const entriesIn = (dir) => [
  dir,
  ...readdirSync(dir, { recursive: true }).map((path) => `${dir}/${path}`),
];

test.for([{}, { outDir: 'out' }])(
  'every file and folder has the owner and mode of its kind: %o',
  async (options) => {
    const css = read(installed('font-awesome/css/font-awesome.css')).replaceAll(
      'fontawesome-webfont',
      'icons',
    );
    smallSite({
      'fonts/icons.woff2': BIG_FONT,
      'index.html': `${pageWith()}<i class="fa fa-star"></i>`,
      'css/icons.css': css,
      'css/icons.css.gz': gzipSync(css),
      'b/index.html': pageWith(linkTo('moved.css')),
      'b/moved.css': EMBEDDED,
    });
    // Only root can give a file away.
    const [uid, gid] = process.getuid() === 0 ? [1000, 33] : [process.getuid(), process.getgid()];
    const modeOf = (path) =>
      statSync(path).isDirectory() ? 0o750 : path.includes('/fonts/') ? 0o644 : 0o640;
    for (const path of entriesIn('site')) {
      chownSync(path, uid, gid);
      chmodSync(path, modeOf(path));
    }
    const args = ['shrink', 'site', ...(options.outDir ? ['--out', 'out'] : [])];
    execFileSync('sh', ['-c', 'umask 077; exec "$@"', 'sh', process.execPath, cli, ...args]);
    const entries = entriesIn(options.outDir ?? 'site').filter(
      (path) => !path.endsWith('-site.json'),
    );
    for (const kind of [/fonts\/icons\.iw-/, /iconweld-slices\//, /b\/icons\.\w+\.woff2/i])
      expect(entries).toContainEqual(expect.stringMatching(kind));
    const found = entries.map((path) => [
      path,
      statSync(path).uid,
      statSync(path).gid,
      statSync(path).mode & 0o777,
    ]);
    expect(found).toEqual(entries.map((path) => [path, uid, gid, modeOf(path)]));
  },
);

test.for(['a new copy', 'other options', 'a new release'])(
  'a killed run leaves whole pages in the copy: %s',
  async (kind) => {
    const release = (css) => {
      const html = pageWith(
        linkTo('css/icons.css', `integrity="${sri('sha384', css).replaceAll('+', '&#43;')}"`),
      );
      writeSite('site', {
        'css/icons.css': css,
        'index.html': html,
        'index.html.gz': gzipSync(html),
        'a.html': pageWith(),
      });
    };
    project({}, []);
    const { renameSync } = fs;
    const stop = new Error('stopped');
    let writes = 0;
    let isDone = false;
    for (; !isDone; writes++) {
      const outDir = `out-${writes}`;
      release(CSS);
      if (kind !== 'a new copy') await shrink({ outDir });
      if (kind === 'a new release') release(`${CSS}b{color:red}`);
      let left = writes;
      fs.renameSync = (...paths) => {
        if (left-- <= 0) throw stop;
        renameSync(...paths);
      };
      syncBuiltinESMExports();
      const result = await shrink({ outDir, keep: ['i-bell'] }).catch((error) => error);
      fs.renameSync = renameSync;
      syncBuiltinESMExports();
      isDone = result !== stop;
      for (const page of ['a.html', 'index.html', 'index.html.gz'].filter((one) =>
        existsSync(`${outDir}/${one}`),
      )) {
        const css = read(`${outDir}/css/icons.css`);
        for (const [, url] of css.matchAll(/url\("?([^")]+)/g))
          expect(existsSync(`${outDir}/css/${url}`), url).toBe(true);
        const bytes = readFileSync(`${outDir}/${page}`);
        const html = String(page.endsWith('.gz') ? gunzipSync(bytes) : bytes).replaceAll(
          '&#43;',
          '+',
        );
        expect(html, `${outDir}/${page}`).toContain(page === 'a.html' ? LINK : sri('sha384', css));
      }
      await shrink({ outDir, keep: ['i-bell'] });
      expect(snapshot(outDir)).toEqual(snapshot('out-0'));
    }
    expect(writes).toBeGreaterThan(6);
  },
);
