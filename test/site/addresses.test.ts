import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Addresses, fileOnDisk, urlOfPath } from '../../src/site/addresses.ts';
import { project } from '../support/project.ts';

const FILES = ['a.css', 'css/a.css', 'css/b c.css', 'css/é.css', 'docs/index.html', 'docs/d.css'];

/** A URL in docs/index.html, the file that it names, and the page's base. */
const URLS = [
  ['d.css', 'docs/d.css'],
  [' ./d.css?v=1#top ', 'docs/d.css'],
  ['../css/a.css', 'css/a.css'],
  ['..\\css\\a.css', 'css/a.css'],
  ['/css/a.css', 'css/a.css'],
  ['/subpath/css/a.css', 'css/a.css'],
  ['/css/b%20c.css', 'css/b c.css'],
  ['/css/b c.css', 'css/b c.css'],
  ['/css/%C3%A9.css', 'css/é.css'],
  ['a.css', 'css/a.css', '/css/'],
  ['a.css', 'css/a.css', '../css/'],
  ['css/a.css', 'css/a.css', '/subpath/'],
  ['a.css', undefined],
  ['/css/', undefined],
  ['/%00/%', undefined],
  ['data:text/css,a.css', undefined],
  ['https://cdn.example/css/a.css', undefined],
  ['//cdn.example/css/a.css', undefined],
];

const inSite = () => new Addresses({ has: (path) => FILES.includes(path) });

test.each(URLS)('%j leads to %s, in a site and on disk', (url, path, ...[base]) => {
  const page = new URL(base ?? '', urlOfPath('docs/index.html')).href;
  expect(inSite().resolve(url, page).path).toBe(path);
  project(Object.fromEntries(FILES.map((file) => [`public/${file}`, ''])), []);
  expect(fileOnDisk(url, resolve('public/docs/index.html'), resolve('.'), base)).toBe(
    path && resolve('public', path),
  );
});

test("a URL on another host is the site's only if the site calls that host its own", () => {
  const addresses = inSite();
  const url = 'https://example.com/css/a.css';
  expect(addresses.resolve(url, urlOfPath('a.css'))).toEqual({ remote: url });
  addresses.ownHosts.add('example.com');
  expect(addresses.resolve(url, urlOfPath('a.css'))).toEqual({ path: 'css/a.css' });
});

test('only a relative URL leads above the top folder', () => {
  project({ 'a.css': '', 'app/index.html': '' }, []);
  const found = (url) => fileOnDisk(url, resolve('app/index.html'), resolve('app'));
  expect([found('/a.css'), found('../a.css')]).toEqual([undefined, resolve('a.css')]);
});
