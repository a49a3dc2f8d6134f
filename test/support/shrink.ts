import { cpSync, readFileSync } from 'node:fs';
import { BiProvider, shrinkSite, subsetIconfont } from 'iconweld';
import { installed, project, quiet, write } from './project.ts';
import { namesOf } from './vendors.ts';

/** Parts of installed packages, as a site would hold copies of them. */
const COPIES = {
  fa4: ['font-awesome', 'css/font-awesome.min.css', 'fonts'],
  fa5: ['fa5', 'css/all.min.css', 'webfonts'],
  fa6: ['fa6', 'css/all.css', 'webfonts'],
  fa7: ['@fortawesome/fontawesome-free', 'css/all.min.css', 'webfonts'],
  bi: ['bootstrap-icons/font', 'bootstrap-icons.css', 'fonts'],
  mi: ['material-icons/iconfont', 'filled.css', 'material-icons.woff2'],
  ms: ['material-symbols', 'sharp.css', 'material-symbols-sharp.woff2'],
};

export const sheetOf = (name) => `${name}/${COPIES[name][1]}`;
export const links = (...names) =>
  names.map((name) => `<link rel="stylesheet" href="${sheetOf(name)}">`).join('');
export const page = (body) => `<!doctype html><meta charset="utf-8">${body}`;

/** Makes a project whose folder `site` has these files and these copies. */
export function site(files, copies = []) {
  project();
  for (const name of copies) {
    const [from, ...parts] = COPIES[name];
    for (const part of parts)
      cpSync(installed(`${from}/${part}`), `site/${name}/${part}`, { recursive: true });
  }
  write(Object.fromEntries(Object.entries(files).map(([path, data]) => [`site/${path}`, data])));
}

/** Slicing adds a second or two for each font, so a test of slices asks with `slices: true`. */
export const unsliced = { ...quiet, slices: false };

export const shrink = (options = {}, dir = 'site') => shrinkSite(dir, { ...unsliced, ...options });

/** Shrinks `site` in place, and keeps it as it was in `before`. */
export function shrunk(options = {}) {
  cpSync('site', 'before', { recursive: true });
  return shrink(options);
}

/** The icons kept, by the start of each font's file name. */
export function keptIn({ fonts }, start) {
  return fonts.find(({ file }) => file.split('/').at(-1).startsWith(start))?.icons;
}

/** A team's own TrueType font, with an icon at each of these code points. */
export async function ownFont(codePoints) {
  const names = (await namesOf(new BiProvider()))
    .filter((_, index) => index % 20 === 0)
    .slice(0, codePoints.length);
  await subsetIconfont([new BiProvider(names)], 'own', {
    ...quiet,
    merge: true,
    writeOutFiles: ['webfonts'],
    codepoints: Object.fromEntries(names.map((name, index) => [name, codePoints[index]])),
  });
  return readFileSync('own/webfonts/subset-iconfont.ttf');
}
