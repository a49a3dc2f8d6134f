// Sites of any number of pages, in the shapes that static site generators give them.
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { here } from './measure.mjs';

const VENDOR = here('../node_modules/@fortawesome/fontawesome-free');
const VENDOR_CSS = readFileSync(join(VENDOR, 'css/all.min.css'), 'utf8');
const INLINE_CSS = VENDOR_CSS.replaceAll('../webfonts/', '/webfonts/');
const LINK = '<link rel="stylesheet" href="/css/icons.css">';
const SCRIPT = '<script src="/assets/main.js"></script>';
const ICONS = ['book', 'bug', 'clock', 'code', 'download', 'flag', 'link', 'lock', 'pen', 'tag'];
const PAGE_BYTES = 60_000;

const hashOf = (seed) => createHash('sha256').update(String(seed)).digest('hex');

// Many different words, since a reader that remembers words would find a repeated text too easy.
const WORDS = Array.from({ length: 30_000 }, (_, index) =>
  hashOf(index)
    .slice(0, 3 + (index % 7))
    .replaceAll(/\d/g, (digit) => 'ilmnorstuy'[digit]),
);

function prose(seed, count) {
  const start = Number.parseInt(hashOf(seed).slice(0, 8), 16);
  const step = 1 + (start % 997);
  const wordAt = (_, index) => WORDS[(start + index * step) % WORDS.length];
  return Array.from({ length: count }, wordAt).join(' ');
}

const SECTIONS = Array.from(
  { length: 2003 },
  (_, index) => `<section class="topic" id="topic-${index}">
<h2><i class="fa-solid fa-${ICONS[index % ICONS.length]}"></i> ${prose(`title ${index}`, 4)}</h2>
<p>${prose(index, 50)} <a class="more" href="/pages/${index}/">${WORDS[index]}</a> &amp; more.</p>
<pre><code><span class="keyword">let</span> ${WORDS[index]} = &quot;${index}&quot;;</code></pre>
</section>`,
);

function html(page, head) {
  let body = `<h1>Page ${page}</h1>`;
  for (let index = page * 131; body.length < PAGE_BYTES; index += 7)
    body += SECTIONS[index % SECTIONS.length];
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Page ${page}</title>
${head}</head><body>${body}</body></html>`;
}

const chunkId = (page) => hashOf(`chunk ${page}`).slice(0, 8);
const ownRule = (page) => `.page-${page} h1{font-weight:600;color:#${hashOf(page).slice(0, 6)}}`;

/** Each kind gives a page's `head`, and may give the page's own `files` and the site's `script`. */
export const KINDS = {
  pages: { label: 'pages of 60 kB', head: () => LINK },
  chunks: {
    label: 'each with a chunk',
    head: () => LINK + SCRIPT,
    files: (page) => ({
      [`assets/${page}.${chunkId(page)}.js`]: `export default (h) => h("p", { class: "note-${page}" }, "${prose(page, 100)}");`,
    }),
    script: (pages) =>
      `const ids = ${JSON.stringify(Object.fromEntries(pages.map((page) => [page, chunkId(page)])))};
window.load = (page) => import("/assets/" + page + "." + ids[page] + ".js");`,
  },
  data: {
    label: 'each with a data file',
    head: () => LINK + SCRIPT,
    files: (page) => ({
      [`data/${page}/page.json`]: JSON.stringify({ page, summary: prose(page, 100) }),
    }),
    script: () => 'window.load = (page) => fetch("/data/" + page + "/page.json");',
  },
  styles: {
    label: 'each with a `<style>` and its Markdown',
    head: (page) => `${LINK}<style>${ownRule(page)}</style>`,
    files: (page) => ({ [`pages/${page}/index.md`]: `# Page ${page}\n\n${prose(page, 300)}\n` }),
  },
  inlined: {
    label: "each with Font Awesome's CSS in a `<style>`",
    head: (page) => `<style>${INLINE_CSS}${ownRule(page)}</style>`,
  },
};

const NAMES = Array.from(VENDOR_CSS.matchAll(/\.fa-([\w-]+)\{--fa:/g), ([, name]) => name);

/** A site whose script is one line of so many bytes, as a minifier leaves it. */
export function oneLineSite(bytes) {
  let script = '';
  for (let index = 0; script.length < bytes; index++)
    script += `function f${index}(h){return h("i",{class:"fa-solid fa-${ICONS[index % ICONS.length]}",id:"${NAMES[index % NAMES.length]}",title:"${prose(index, 12)}"})}`;
  return { head: () => LINK + SCRIPT, script: () => script };
}

export function writeSite(dir, { head, files, script }, count) {
  const write = (path, text) => {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  };
  rmSync(dir, { recursive: true, force: true });
  write('css/icons.css', VENDOR_CSS);
  cpSync(join(VENDOR, 'webfonts'), join(dir, 'webfonts'), { recursive: true });
  const pages = Array.from({ length: count }, (_, page) => page);
  if (script) write('assets/main.js', script(pages));
  for (const page of pages) {
    write(`pages/${page}/index.html`, html(page, head(page)));
    for (const [path, text] of Object.entries(files?.(page) ?? {})) write(path, text);
  }
}
