// node bench/site.mjs FOLDER PAGE...
// Shrinks a copy of a static site, walks these pages before and after, and prints a row of the table of sites.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import postcss from 'postcss';
import { here } from './measure.mjs';

/** A stylesheet with less than this besides its icons is an icon font's own, and counts whole. */
const MAX_HELPER_BYTES = 5000;

const [site, ...pages] = process.argv.slice(2);

function iconweld(...args) {
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [here('../dist/cli.js'), ...args, '--json'],
    { encoding: 'utf8', maxBuffer: Infinity },
  );
  const result = JSON.parse(stdout);
  if (result.error) throw new Error(stderr);
  return result;
}

const isGlyph = ({ prop = '', value }) =>
  /^(content|--fa)/.test(prop) && /\\[ef][\da-f]{3}|\p{Co}/iu.test(value);

/** The gzipped bytes of what a theme has joined with the icons' rules. */
function bytesOfOtherRules({ url, bytes }) {
  const path = decodeURIComponent(new URL(url, 'http://127.0.0.1').pathname);
  const sheet = postcss.parse(readFileSync(join(site, path), 'utf8'));
  sheet.walkAtRules('font-face', (face) => void face.remove());
  sheet.walkRules((rule) => void (rule.every(isGlyph) && rule.remove()));
  const rest = gzipSync(sheet.toString()).length;
  return rest < Math.min(bytes / 2, MAX_HELPER_BYTES) ? 0 : rest;
}

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const both = (before, after) => `${kilobytes(before)} to ${kilobytes(after)}`;

const out = mkdtempSync(join(tmpdir(), 'iconweld-site-'));
try {
  const { totalBytes, range } = iconweld('shrink', site, '--out', out);
  const walk = [...pages, '--max-pages', String(pages.length), '--offline'];
  const { icons, against } = iconweld('verify', out, ...walk, '--against', site);
  const { before, after, changed } = against;
  const other = before.files
    .filter(({ kind }) => kind === 'css')
    .reduce((sum, file) => sum + bytesOfOtherRules(file), 0);
  const estimates = range ? [range.least, totalBytes, range.most] : [totalBytes];
  const cells = [
    site,
    `${changed.length} of ${icons} icons changed`,
    both(before.total - other, after.total - other),
    `${after.files.filter(({ kind }) => kind === 'slice').length} slices`,
    `estimated ${estimates.map((one) => both(one.before, one.after)).join(', ')}`,
  ];
  console.log(`| ${cells.join(' | ')} |`);
} finally {
  rmSync(out, { recursive: true, force: true });
}
