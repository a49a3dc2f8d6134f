import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { brotliCompressSync, constants, deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cli, installed, project } from './support/project.ts';
import { svg } from './support/svg.ts';

const MAX_MEBIBYTES = 500;
/**
 * The heap's cap does not cover buffers and WebAssembly, so the process tells its peak. On Linux,
 * `maxRSS` starts at the size of the parent, which depends on the tests that ran before.
 */
const TELL_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync } from 'node:fs';
  const peak = () => process.platform === 'linux'
    ? /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]
    : process.resourceUsage().maxRSS;
  process.on('exit', () => console.log(peak()));`)}`;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const DOT = '<path id="a0" d="M1 1h5v5z"/>';
const BOMB_BYTES = 300e6;

function withWord(file, offset, value) {
  const bytes = readFileSync(installed(file));
  bytes.writeUInt32BE(value, offset);
  return bytes;
}

/** Its header claims 1,000 bytes, and its one table holds far more. */
function lyingFont(signature) {
  const zeros = Buffer.alloc(BOMB_BYTES);
  const isWoff2 = signature === 'wOF2';
  const data = isWoff2
    ? brotliCompressSync(zeros, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } })
    : deflateSync(zeros, { level: 1 });
  const header = Buffer.alloc(isWoff2 ? 54 : 64);
  const padding = Buffer.alloc(-(header.length + data.length) & 3);
  header.write(`${signature}\0\x01`, 'latin1');
  header.writeUInt32BE(header.length + data.length + padding.length, 8);
  header.writeUInt16BE(1, 12);
  header.writeUInt32BE(1000, 16);
  if (isWoff2) {
    header.writeUInt32BE(data.length, 20);
    header.set(
      [28, 21, 14, 7, 0].map((shift) => ((BOMB_BYTES >> shift) & 0x7f) | (shift ? 0x80 : 0)),
      49,
    );
  } else {
    header.write('cmap', 44);
    [64, data.length, BOMB_BYTES].forEach((value, index) =>
      header.writeUInt32BE(value, 48 + 4 * index),
    );
  }
  return Buffer.concat([header, data, padding]);
}

test.for([
  ['size', 'a.svg', () => svg(`${DOT}<!--${' '.repeat(11e6)}-->`), /over the limit of 10\.00 MB/],
  [
    'nesting',
    'a.svg',
    () => svg(`${'<g>'.repeat(300)}${DOT}${'</g>'.repeat(300)}`),
    /more than 200/,
  ],
  [
    'nesting past the stack',
    'a.svg',
    () => svg(`${'<g>'.repeat(1e5)}${DOT}${'</g>'.repeat(1e5)}`),
    /more than (200|20,000)/,
  ],
  [
    'use',
    'a.svg',
    () => svg(DOT + times(12, (n) => `<g id="a${n + 1}">${`<use href="#a${n}"/>`.repeat(9)}</g>`)),
    /more than 20,000/,
  ],
  [
    'entities',
    'a.svg',
    () =>
      `<!DOCTYPE svg [<!ENTITY e0 "ha">${times(12, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(9)}">`)}]>${svg(`${DOT}<title>&e12;</title>`)}`,
    /more than 1,000,000/,
  ],
  ['segments', 'a.svg', () => svg(`<path d="M0 0${'l1 1h-1'.repeat(1e6)}"/>`), /more than 30,000/],
  [
    'dashes',
    'a.svg',
    () => svg('<path d="M1 1h20" stroke="#000" stroke-dasharray=".0000001"/>'),
    /more than 30,000/,
  ],
  [
    'crossings',
    'a.svg',
    () =>
      svg(
        `<path fill-rule="evenodd" d="M0 0${times(5000, (n) => `L${((n * 7919) % 2399) / 100} ${((n * n * 31) % 2393) / 100}`)}"/>`,
      ),
    /more than 50,000/,
  ],
  [
    'markers',
    'a.svg',
    () =>
      svg(
        times(
          9,
          (n) =>
            `<marker id="m${n}" overflow="visible"><path d="M0 0${'l1 1h-1'.repeat(9)}" marker-mid="url(#m${n + 1})"/></marker>`,
        ) + '<path d="M1 1h5v5z" marker-mid="url(#m0)"/>',
      ),
    /more than/,
  ],
  [
    'masks set in a style sheet',
    'a.svg',
    () =>
      svg(
        `<style>${times(10, (n) => `.c${n}{mask:url(#m${n})}`)}</style>${times(10, (n) => `<mask id="m${n}">${`<path class="c${n + 1}" fill="#fff" d="M1 1h5v5z"/>`.repeat(9)}</mask>`)}<path class="c0" d="M1 1h5v5z"/>`,
      ),
    /more than 20,000/,
  ],
  [
    'a stated font size',
    'a.woff2',
    () => withWord('fa6/webfonts/fa-regular-400.woff2', 16, 2e9),
    /over the limit of 30\.00 MB/,
  ],
  ['a WOFF that lies', 'a.woff', () => lyingFont('wOFF'), /larger than it declares/],
  ['a WOFF2 that lies', 'a.woff2', () => lyingFont('wOF2'), /over the limit of 30\.00 MB/],
  ['a scanned file', 'a.html', () => 'x'.repeat(33e6), /over the limit of 32\.00 MB/],
])(
  'past the limit on %s comes a refusal, within a cap on time and memory',
  ([, file, content, message]) => {
    project({
      [file]: content(),
      'iconweld.config.json': { outDir: 'out', scan: file, sources: [{ provider: 'bi' }] },
    });
    const args = file === 'a.html' ? [] : [`./${file}`, '--out', 'out'];
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['--max-old-space-size=256', '--import', TELL_PEAK, cli, 'build', ...args],
      { encoding: 'utf8', timeout: 20_000 },
    );
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
    expect(stderr).toContain(file);
    expect(Number(stdout)).toBeGreaterThan(0);
    expect(Number(stdout) / 1024).toBeLessThan(MAX_MEBIBYTES);
    expect(existsSync('out')).toBe(false);
  },
);
