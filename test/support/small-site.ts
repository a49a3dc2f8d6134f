import { createHash } from 'node:crypto';
import { subsetFontFile } from 'iconweld';
import { installed, project, write } from './project.ts';

const { files: fonts } = await subsetFontFile(
  installed('font-awesome/fonts/fontawesome-webfont.woff2'),
  { unicodes: 'F000-F00E,F010-F01E,F0F3' },
);

/** Few icons, so that it is quick to read. */
export const FONT = fonts[0].data;

export const CSS = `@font-face { font-family: Icons; src: url(../fonts/icons.woff2) format("woff2") }
.i { font-family: Icons; font-style: normal }
.i-star::before { content: "\\f005" }
.i-heart::before { content: "\\f004" }
.i-bell::before { content: "\\f0f3" }
${Array.from({ length: 9 }, (_, index) => `.i-spare${index}::before { content: "\\f01${index}" }`).join('\n')}
`;

export const LINK = '<link rel="stylesheet" href="css/icons.css">';

export const pageWith = (head = LINK, icon = 'star') =>
  `<!doctype html><meta charset="utf-8">${head}<i class="i i-${icon}"></i>`;

export const sri = (algorithm, data) =>
  `${algorithm}-${createHash(algorithm).update(data).digest('base64')}`;

/** Writes a page, a stylesheet and an icon font into `dir`, and these files over them. */
export function writeSite(dir, files = {}) {
  const all = {
    'index.html': pageWith(),
    'css/icons.css': CSS,
    'fonts/icons.woff2': FONT,
    ...files,
  };
  write(Object.fromEntries(Object.entries(all).map(([path, data]) => [`${dir}/${path}`, data])));
}

/** A new project with such a site in `site`. */
export function smallSite(files = {}) {
  project({}, []);
  writeSite('site', files);
}
