import { readFileSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import * as fontkit from 'fontkit';
import { build } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { filesIn, iconweld, project, quiet, read, readJson, write } from '../../support/project.ts';

beforeEach(() => void project());

/** A bar whose width tells it from every other picture. */
const bar = (width) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 256 256"><path d="M0 0h${width}v256H0z"/></svg>`;

/** Builds, and reopens the fonts. `widthsAt` gives the picture at a code point in each font. */
async function release(sources, options = {}) {
  const { outDir = 'out' } = options;
  const { icons, warnings } = await build({
    ...quiet,
    outDir,
    formats: ['ttf'],
    writeOutFiles: ['webfonts', 'metadata'],
    lockFile: 'lock.json',
    merge: true,
    cache: false,
    sources,
    ...options,
  });
  const fonts = filesIn(outDir)
    .filter((file) => file.endsWith('.ttf'))
    .map((file) => fontkit.create(readFileSync(`${outDir}/${file}`)));
  const glyphsAt = (unicode) => {
    const codePoint = Number.parseInt(unicode, 16);
    return fonts
      .filter((font) => font.hasGlyphForCodePoint(codePoint))
      .map((font) => ({ font, glyph: font.glyphForCodePoint(codePoint) }));
  };
  return {
    icons,
    warnings,
    pathsAt: (unicode) => glyphsAt(unicode).map(({ glyph }) => glyph.path.toSVG()),
    widthsAt: (unicode) =>
      glyphsAt(unicode).map(({ font, glyph }) =>
        Math.round((glyph.bbox.width / font.unitsPerEm) * 256),
      ),
  };
}

const folder = (dir, asStyle) => ({ provider: 'svg', dir, asStyle });
const vendor = (provider, icons, more) => ({ provider, icons, ...more });

test.for([true, false])('a rename with an alias moves nothing, with merge %s', async (merge) => {
  const options = { merge, writeOutFiles: ['webfonts', 'css', 'metadata'] };
  const old = await release([vendor('fa', ['clock'])], { ...options, outDir: 'old' });
  const renamed = [vendor('fa', ['bell', 'clock'], { rename: { clock: 'time' } })];
  const now = await release(renamed, { ...options, aliases: { clock: 'time' } });
  expect([now.icons.time.unicodes, now.warnings]).toEqual([old.icons.clock.unicodes, []]);
  expect(iconweld('diff', 'old', 'out').status).toBe(0);
  expect((await release(renamed, options)).icons.time.unicodes).toEqual(old.icons.clock.unicodes);
});

test.for([
  [false, []],
  [true, [expect.stringContaining('U+E000 was fa:clock/solid, and is now bi:clock')]],
])('a name keeps its code point with another vendor, with merge %s', async ([merge, warnings]) => {
  const old = await release([vendor('fa', ['clock'])], { merge });
  const now = await release([vendor('bi', ['bell', 'clock'])], { merge });
  expect([now.icons.clock.unicode, now.warnings]).toEqual([old.icons.clock.unicode, warnings]);
  const back = await release([vendor('fa', ['clock'])], { merge });
  expect(back.icons.clock.unicodes).toEqual(old.icons.clock.unicodes);
});

test('an alias to an older icon keeps both code points, and diff sees the alias being reused', async () => {
  write({ 'art/clock.svg': bar(10), 'art/time.svg': bar(20) });
  const { icons } = await release([folder('art')], { outDir: 'first' });
  rmSync('art/clock.svg');
  const joined = await release([folder('art')], { outDir: 'second', aliases: { clock: 'time' } });
  expect(joined.icons.time.extraUnicodes).toEqual({ normal: [icons.clock.unicode] });
  expect(joined.widthsAt(icons.clock.unicode)).toEqual([20]);
  expect(iconweld('diff', 'first', 'second').status).toBe(0);

  write({ 'art/clock.svg': bar(200) });
  await release([folder('art')]);
  expect(iconweld('diff', 'second', 'out').stdout).toMatch(/Redrawn: 1\n {2}clock/);
});

test('a new style before the old one does not take its code point, and is reported', async () => {
  write({ 'old/bell.svg': bar(10), 'old/home.svg': bar(20), 'new/home.svg': bar(30) });
  const { icons } = await release([folder('old')]);
  const sources = [folder('new', 'filled'), folder('old', 'outlined')];
  const { widthsAt, warnings } = await release(sources);
  expect(widthsAt(icons.home.unicode)).toEqual([20]);
  expect(warnings).toEqual([
    expect.stringContaining('was svg:home, and is now svg:home/outlined'),
    expect.stringMatching(/default style.*"home".* is now filled/s),
  ]);
  expect((await release(sources)).warnings).toEqual([]);
});

test.for([undefined, 'lock.json'])(
  'a class avoids a mirrored code point, which still draws, with the lock file %s',
  async (lockFile) => {
    const sources = [vendor('fa', ['less-than', 'greater-than', 'plus'])];
    // The second build reads the lock file of the first.
    for (const outDir of ['first', 'second']) {
      const { icons, pathsAt } = await release(sources, { merge: false, lockFile, outDir });
      expect(Object.values(icons).map(({ unicode }) => unicode)).toEqual(['e000', 'e001', '2b']);
      expect(pathsAt('3c')).toHaveLength(1);
      expect(pathsAt('3c')).toEqual(pathsAt(icons['less-than'].unicode));
      expect(pathsAt('3e')).toEqual(pathsAt(icons['greater-than'].unicode));
    }
  },
);

test('a lock file that has an icon at a mirrored code point keeps it there', async () => {
  const lock = '{ "version": 1, "codePoints": { "U+003C": "fa:less-than" } }';
  write({ 'lock.json': lock });
  const { icons } = await release([vendor('fa', ['less-than'])], { merge: false });
  expect([icons['less-than'].unicode, read('lock.json')]).toEqual(['3c', lock]);
});

test.for([
  ['bi:bell', 'outlined', /new picture for outlined, and keeps its old one for filled/],
  ['fa:bell', 'outlined', /new picture for outlined, and keeps its old one for filled/],
  ['filled/bell.svg', undefined, /new picture for filled, and keeps its old one for outlined/],
])('update %s keeps both styles and their code points', async ([reference, redrawn, note]) => {
  const sources = [folder('outlined', 'outlined'), folder('filled', 'filled')];
  write({
    'outlined/bell.svg': bar(10),
    'filled/bell.svg': bar(20),
    'iconweld.config.json': { outDir: 'out', sources },
  });
  const old = await release(sources);
  expect(iconweld('update', reference).stderr).toMatch(note);
  const now = await release(readJson('iconweld.config.json').sources);
  const { unicodes } = old.icons.bell;
  expect([Object.keys(now.icons), now.icons.bell.unicodes, now.warnings]).toEqual([
    ['bell'],
    unicodes,
    [],
  ]);
  const changed = Object.keys(unicodes).filter(
    (style) => now.widthsAt(unicodes[style])[0] !== old.widthsAt(unicodes[style])[0],
  );
  expect(changed).toEqual(redrawn ? [redrawn] : []);
});

const STYLES = ['line', 'fill', 'bold'];

/**
 * A design system, and the edits that its maintainer makes. An icon has a picture for each of its
 * styles, and takes each from a folder of SVG files or from an Iconify set.
 */
class DesignSystem {
  order = [...STYLES];
  icons = [];
  removed = [];
  count = 0;

  picture() {
    return { width: 2 * ++this.count, isFromSet: false };
  }

  add(_icon, style) {
    const name = `icon${this.count}`;
    this.icons.unshift({ name, aliases: [], styles: { [style]: this.picture() } });
  }

  remove(icon) {
    if (this.icons.length > 1) this.removed.push(...this.icons.splice(this.icons.indexOf(icon), 1));
  }

  restore() {
    this.icons.push(...this.removed.splice(0, 1));
  }

  rename(icon) {
    icon.aliases.push(icon.name);
    icon.name = `renamed${++this.count}`;
  }

  redraw(icon, style) {
    icon.styles[style] = this.picture();
  }

  changeSource(icon) {
    for (const picture of Object.values(icon.styles)) picture.isFromSet = !picture.isFromSet;
  }

  reorder(_icon, style) {
    this.order = [style, ...this.order.filter((other) => other !== style)];
  }

  restyle(icon, style) {
    if (!icon.styles[style]) icon.styles[style] = this.picture();
    else if (Object.keys(icon.styles).length > 1) delete icon.styles[style];
  }

  join(icon) {
    const other = this.icons.find((one) => one !== icon);
    if (!other) return;
    other.aliases.push(icon.name, ...icon.aliases);
    this.icons.splice(this.icons.indexOf(icon), 1);
  }

  defaultOf(icon) {
    return this.order.find((style) => icon.styles[style]);
  }

  find(name) {
    return this.icons.find((icon) => icon.name === name || icon.aliases.includes(name));
  }

  release(merge) {
    rmSync('art', { recursive: true, force: true });
    const sources = this.order.flatMap((style) => {
      const drawn = this.icons.filter(({ styles }) => styles[style]);
      const inSet = drawn.filter(({ styles }) => styles[style].isFromSet);
      const inFolder = drawn.filter((icon) => !inSet.includes(icon));
      for (const { name, styles } of inFolder)
        write({ [`art/${style}/${name}.svg`]: bar(styles[style].width) });
      const set = {
        provider: 'iconify',
        set: 'bars',
        asStyle: style,
        icons: inSet.map(({ styles }) => `bar${styles[style].width}`),
        rename: Object.fromEntries(
          inSet.map(({ name, styles }) => [`bar${styles[style].width}`, name]),
        ),
      };
      return [...(inFolder.length > 0 ? [folder(`art/${style}`, style)] : []), set];
    });
    const aliases = this.icons.flatMap(({ name, aliases: old }) => old.map((one) => [one, name]));
    return release(sources, { merge, aliases: Object.fromEntries(aliases) });
  }
}

function installSetOfBars() {
  const icons = Array.from({ length: 128 }, (_, width) => [
    `bar${width}`,
    { body: `<path d="M0 0h${width}v256H0z"/>` },
  ]);
  write({
    'node_modules/@iconify-json/bars/package.json': {
      name: '@iconify-json/bars',
      version: '1.0.0',
    },
    'node_modules/@iconify-json/bars/icons.json': {
      prefix: 'bars',
      width: 256,
      height: 256,
      icons: Object.fromEntries(icons),
    },
  });
}

test.for([true, false])(
  'over any releases, a code point draws its name and style or nothing, with merge %s',
  async (merge) => {
    project({}, []);
    installSetOfBars();
    const edit = fc.tuple(
      fc.constantFrom(
        ...'add remove restore rename redraw changeSource reorder restyle join'.split(' '),
      ),
      fc.nat(5),
      fc.constantFrom(...STYLES),
    );
    const releases = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), {
      minLength: 5,
      maxLength: 7,
    });
    const holds = async (history) => {
      rmSync('lock.json', { force: true });
      const system = new DesignSystem();
      for (const style of STYLES) system.add(undefined, style);
      const published = new Map();
      const defaults = new Map();
      let last;
      for (const edits of [[], ...history]) {
        for (const [action, index, style] of edits)
          system[action](system.icons[index % system.icons.length], style);
        last = await system.release(merge);
        const { icons, warnings, widthsAt } = last;

        for (const icon of system.icons) {
          const style = system.defaultOf(icon);
          expect(icons[icon.name].styles[0]).toBe(style);
          const former = defaults.get(icon) ?? style;
          expect(warnings.join().includes(`"${icon.name}" was ${former}`)).toBe(former !== style);
          defaults.set(icon, style);
          for (const [own, unicode] of Object.entries(icons[icon.name].unicodes))
            if (!published.has(unicode)) published.set(unicode, { name: icon.name, style: own });
        }
        for (const [unicode, { name, style }] of published) {
          const styles = system.find(name)?.styles ?? {};
          const pictures = merge ? [styles[style] ?? []].flat() : Object.values(styles);
          expect(widthsAt(unicode).toSorted(), `${name} ${style} at ${unicode}`).toEqual(
            pictures.map(({ width }) => width).toSorted(),
          );
        }
      }
      const lock = read('lock.json');
      const again = await system.release(merge);
      expect([again.icons, again.warnings, read('lock.json')]).toEqual([last.icons, [], lock]);
    };
    await fc.assert(fc.asyncProperty(releases, holds), {
      seed: 33,
      numRuns: 20,
      endOnFailure: true,
    });
  },
);
