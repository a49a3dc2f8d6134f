// 16 icons of MDI, by Iconify's Tailwind plugin with a safelist and by `shrink`, and a seventeenth.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { peerProject } from './measure.mjs';

const ICONS =
  `account bell calendar check chevron-down chevron-right close cog delete download email
  home magnify menu pencil plus`.split(/\s+/);
const SEVENTEENTH = 'bicycle';

const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const dir = peerProject('iconify', {
  '@iconify-json/mdi': '1.2.3',
  '@iconify/tailwind4': '1.2.3',
  '@tailwindcss/cli': '4.3.5',
  tailwindcss: '4.3.5',
});
const node = (...args) => execFileSync(process.execPath, args, { cwd: dir, stdio: 'pipe' });

/** Only the utilities, so that the stylesheet holds nothing but the icons. */
function iconifyBytes(icons) {
  writeFileSync(
    join(dir, 'icons.css'),
    `@import "tailwindcss/utilities.css" source(none);
@plugin "@iconify/tailwind4";
@source inline("icon-[mdi--{${icons.join(',')}}]");`,
  );
  const css = node('node_modules/@tailwindcss/cli/dist/index.mjs', '-i', 'icons.css', '--minify');
  if (String(css).split('data:image/svg').length - 1 !== icons.length)
    throw new Error('The stylesheet of Iconify lacks some icons.');
  return gzipSync(css).length;
}

function shrunk() {
  const site = join(dir, 'site');
  rmSync(site, { recursive: true, force: true });
  mkdirSync(site);
  for (const file of ['css/materialdesignicons.min.css', 'fonts/materialdesignicons-webfont.woff2'])
    cpSync(own(`node_modules/@mdi/font/${file}`), join(site, file));
  writeFileSync(
    join(site, 'index.html'),
    `<!doctype html><html><head><link rel="stylesheet" href="css/materialdesignicons.min.css"></head>
<body>${ICONS.map((name) => `<i class="mdi mdi-${name}"></i>`).join('')}</body></html>`,
  );
  const result = JSON.parse(node(own('dist/cli.js'), 'shrink', 'site', '--json'));
  const { bytes, iconCssBytes, totalBytes, fonts } = result;
  const miss = `${fonts[0].miss} for an average slice`;
  const row = [bytes.after, iconCssBytes.after, totalBytes.after, miss];
  return { row, original: [bytes.before, iconCssBytes.before, totalBytes.before, 0] };
}

const css = iconifyBytes(ICONS);
const more = iconifyBytes([...ICONS, SEVENTEENTH]) - css;
const plain = shrunk();
const rows = [
  ['bytes, with CSS gzipped', 'font', 'icon CSS', 'in all', 'a seventeenth'],
  Array(5).fill('---'),
  ['@mdi/font', ...plain.original],
  ['Iconify for Tailwind', 0, css, css, `blank until a new build, which adds ${more}`],
  ['iconweld shrink', ...plain.row],
];
console.log(`${rows.map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
