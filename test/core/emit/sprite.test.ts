import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'iconweld';
import { expect, test } from 'vitest';
import { show } from '../../support/browser.ts';
import { installed, project, quiet, read, readJson, write } from '../../support/project.ts';
import { svg } from '../../support/svg.ts';

async function spriteOf(source) {
  await build({
    ...quiet,
    outDir: 'out',
    formats: ['ttf'],
    writeOutFiles: ['sprite', 'webfonts', 'json'],
    sources: [{ provider: 'svg', dir: 'icons', ...source }],
  });
  return read('out/sprite.svg');
}

/** The symbols that differ from their glyphs in over a thousandth of the pixels. */
async function unlikeTheirGlyphs(sprite) {
  const page = await show('<main></main>');
  const [file] = readdirSync('out/webfonts');
  const font = readFileSync(`out/webfonts/${file}`).toString('base64');
  return page.evaluate(
    async ({ markup, base64, codePoints }) => {
      const SIZE = 160;
      document.fonts.add(await new FontFace('icons', `url(data:font/ttf;base64,${base64})`).load());
      const pixelsOf = (draw) => {
        const context = new OffscreenCanvas(SIZE, SIZE).getContext('2d');
        draw(context);
        return context.getImageData(0, 0, SIZE, SIZE).data;
      };
      const unlike = [];
      for (const [name, codePoint] of Object.entries(codePoints)) {
        const image = new Image();
        const shown = markup
          .replace('<svg', `<svg width="${SIZE}" height="${SIZE}"`)
          .replace('</svg>', `<use href="#si-${name}"/></svg>`);
        image.src = `data:image/svg+xml,${encodeURIComponent(shown)}`;
        await image.decode();
        const symbol = pixelsOf((context) => context.drawImage(image, 0, 0));
        const glyph = pixelsOf((context) => {
          context.font = `${SIZE}px icons`;
          context.textRendering = 'geometricPrecision';
          context.fillText(String.fromCodePoint(codePoint), 0, (SIZE * 7) / 8);
        });
        const wrong = symbol.filter((value, at) => Math.abs(value - glyph[at]) > 160);
        if (wrong.length > (SIZE * SIZE) / 1000) unlike.push(name);
      }
      return unlike;
    },
    { markup: sprite, base64: font, codePoints: readJson('out/subset-iconfont.json') },
  );
}

test.for(['lucide-static/icons', 'bootstrap-icons/icons'])(
  'a sprite of %s has the pictures of the font, and is no larger than its files',
  async (folder) => {
    project();
    const all = readdirSync(installed(folder));
    const files = Array.from({ length: 60 }, (_, at) => all[Math.floor((at * all.length) / 60)]);
    const texts = files.map((file) => read(installed(`${folder}/${file}`)));
    write(Object.fromEntries(files.map((file, at) => [`icons/${file}`, texts[at]])));
    const sprite = await spriteOf();
    expect(gzipSync(sprite).length).toBeLessThanOrEqual(gzipSync(texts.join('')).length);
    expect(await unlikeTheirGlyphs(sprite)).toEqual([]);
  },
);

test('strokes are kept only where they are the whole picture', async () => {
  project();
  const line = (more = '') =>
    `<path d="M4 4 16 9 5 16" fill="none" stroke="#c00" stroke-width="2" ${more}/>`;
  const clipped = (width) =>
    svg(
      `<g clip-path="url(#c)">${line()}</g><defs><clipPath id="c"><rect width="${width}" height="24" fill="white"/></clipPath></defs>`,
    );
  const kept = {
    framed: clipped(24),
    red: svg(line('id="a" class="b"')),
    group: svg(`<title>A</title><g transform="rotate(9)">${line()}</g>`),
    'grid-of-20': svg(line(), 'viewBox="0 0 20 20"'),
  };
  const outlined = {
    clipped: clipped(12),
    padded: svg(line()),
    styled: svg(`<style>path{stroke-width:4}</style>${line()}`),
    handler: svg(line('onclick="alert(1)"')),
    knockout: svg(`<path d="M1 1h22v22H1z"/>${line().replace('#c00', '#fff')}`),
  };
  for (const [name, text] of Object.entries({ ...kept, ...outlined }))
    write({ [`icons/${name}.svg`]: text });
  const sprite = await spriteOf({ perIcon: { padded: { padding: 0.1 } } });
  const stroked = Array.from(sprite.matchAll(/id="si-([^"]+)".*stroke/g), ([, name]) => name);
  expect(stroked.toSorted()).toEqual(Object.keys(kept).toSorted());
  expect(sprite).not.toMatch(/#c00|onclick|class=|id="a"|<style|<title/);
  expect(await unlikeTheirGlyphs(sprite)).toEqual([]);
  expect(await unlikeTheirGlyphs(sprite.replace('rotate(9)', ''))).toEqual(['group']);
});
