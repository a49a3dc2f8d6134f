import { build } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { orderedStyles } from '../../../src/core/select/open-sources.ts';
import { link, show } from '../../support/browser.ts';
import { filesIn, iconweld, project, quiet, read, readJson, write } from '../../support/project.ts';
import { openStudio, settled } from '../../support/studio.ts';

const svg = (path) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="${path}"/></svg>`;
const FILES = {
  'outline/home.svg': svg('M2 2h20v20H2zM6 6v12h12V6z'),
  'outline/bell.svg': svg('M2 2h20v4H2z'),
  'solid/home.svg': svg('M2 2h20v20H2z'),
  'solid/star.svg': svg('M12 2l10 20H2z'),
};
const [outline, solid] = ['outline', 'solid'].map((dir) => ({
  provider: 'svg',
  dir,
  asStyle: dir,
}));
const phosphor = (weight, more) => ({
  provider: 'iconify',
  set: 'ph',
  asStyle: weight,
  icons: [`house-${weight}`],
  rename: { [`house-${weight}`]: 'home' },
  ...more,
});
const symbols = (asStyle, FILL) => ({
  provider: 'ms',
  icons: ['home'],
  styles: ['rounded'],
  axes: { FILL },
  asStyle,
});
const mdi = { provider: 'mdi', icons: ['home'], outlineVariants: false };

beforeEach(() => void project(FILES, ['@iconify-json/ph', '@mdi/font', 'material-symbols']));

async function built(sources, options = {}) {
  const { outDir = 'out' } = options;
  const { warnings } = await build({ ...quiet, outDir, sources, ...options });
  const metadata = readJson(`${outDir}/metadata.json`);
  const styles = Object.fromEntries(
    Object.entries(metadata).map(([name, icon]) => [name, icon.styles.join(' ')]),
  );
  return { warnings, metadata, styles };
}

test('in Chromium each style draws as its source does alone, merged and not', async () => {
  const sources = [
    outline,
    solid,
    symbols('line', 0),
    symbols('filled', 1),
    phosphor('bold'),
    phosphor('duotone'),
  ];
  const rows = [];
  for (const [index, { asStyle: _, ...source }] of sources.entries()) {
    const prefix = `alone${index}`;
    await built([source], { outDir: prefix, prefix, fontName: prefix });
  }
  for (const [prefix, merge] of [
    ['apart', false],
    ['merged', true],
  ]) {
    const { warnings } = await built(sources, { outDir: prefix, prefix, fontName: prefix, merge });
    expect(warnings).toEqual([]);
    const styled = sources.map(({ asStyle }) => `${prefix}-${asStyle}`);
    rows.push(['', ...styled].map((style) => `${prefix} ${style} ${prefix}-home`));
  }
  const alone = [0, ...sources.keys()].map((index) => `alone${index} alone${index}-home`);
  const sheets = filesIn('.').filter((file) => /^\w+\/css\/all\.css$/.test(file));
  const cell = (classes) =>
    `<p style="margin:0;width:48px;height:48px;font-size:40px"><i class="${classes}"></i></p>`;
  const cells = [alone, ...rows].flat();
  const page = await show(
    `${sheets.map(link).join('')}<style>i::before{text-rendering:geometricPrecision}</style><body style="margin:0">${cells.map(cell).join('')}`,
    { viewport: { width: 48, height: 48 * cells.length } },
  );
  const inks = await page.evaluate(
    async (png) => {
      const image = await createImageBitmap(await (await fetch(png)).blob());
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      return Array.from({ length: image.height / 48 }, (_, row) =>
        Array.from(context.getImageData(0, 48 * row, 48, 48).data.filter((__, at) => at % 4 === 0)),
      );
    },
    `data:image/png;base64,${(await page.screenshot()).toString('base64')}`,
  );
  const references = inks.slice(1, alone.length);
  const drawnAs = (ink) =>
    sources
      .filter(
        (_, index) =>
          ink.filter((value, at) => Math.abs(value - references[index][at]) > 40).length < 10,
      )
      .map(({ asStyle }) => asStyle)
      .join();
  const expected = ['outline', ...sources.map(({ asStyle }) => asStyle)];
  expect(inks.map(drawnAs)).toEqual([...expected, ...expected, ...expected]);
});

test('every output has the styles, and the licence of a source that only adds one', async () => {
  const writeOutFiles = [
    'webfonts',
    'css',
    'scss',
    'less',
    'metadata',
    'web',
    'licenses',
    'ts',
    'python',
  ];
  const { styles, metadata } = await built([outline, solid, phosphor('bold')], {
    writeOutFiles,
    outputPackages: true,
  });
  expect(styles).toEqual({ bell: 'outline', home: 'outline solid bold', star: 'solid' });
  expect(new Set(metadata.home.svgDataObjects.map(({ svgData }) => svgData)).size).toBe(3);
  expect(metadata.home.metaFromPackage.packageInfoByStyle.bold).toMatch(/^@iconify-json\/ph@/);
  const files = filesIn('out');
  const textOf = (pattern) =>
    files
      .filter((file) => pattern.test(file))
      .map((file) => read(`out/${file}`))
      .join();
  expect(textOf(/ph-LICENSE$/)).toContain('Phosphor');
  expect(textOf(/^css\/ph\.css$/)).toContain('.si-home::before');
  expect(textOf(/^[^p].*\.less$/)).toContain('.si-bold');
  expect(textOf(/^scss\/_variables/)).toMatch(/'home': \('outline': .*'solid': .*'bold': /);
  expect(textOf(/\.ts$/)).toMatch(/["']bold["']/);
  expect(textOf(/\.py$/)).toContain('HOME_BOLD');
  expect(textOf(/index\.html$/)).toContain('["solid","e001",0],["bold","e001",1]]');
  expect(JSON.parse(textOf(/^packages\/ph\/metadata/)).home.styles).toEqual(['bold']);
});

test.for([
  ['<i class="si si-home">', { home: 'outline' }],
  ['<i class="si si-solid si-home">', { home: 'solid' }],
  ['<i class="si si-bold si-home"><i class="si si-home">', { home: 'outline bold' }],
  ['<i class="si si-solid si-bell">', { bell: 'outline' }, /has no si-solid/],
  [
    '<i class="si si-bell"><i class="si si-bold si-home-ph">',
    { bell: 'outline' },
    /no source has the icon "home-ph"/,
  ],
])('the scan of %s', async ([html, expected, warning = /^$/]) => {
  write({ 'page.html': html });
  const { styles, warnings } = await built([outline, solid, phosphor('bold', { icons: [] })], {
    scan: '*.html',
  });
  expect(styles).toEqual(expected);
  expect(warnings.join('\n')).toMatch(warning);
});

test("the scan follows a rename to Phosphor's weight, and takes no regular icon for a bold one", async () => {
  write({
    'page.html':
      '<i class="si si-bold si-house"><i class="si si-fill si-house"><i class="si si-bold si-star">',
  });
  const { styles, metadata, warnings } = await built(
    [
      { provider: 'iconify', set: 'ph' },
      phosphor('bold', { icons: [], rename: { 'house-bold': 'house' } }),
      phosphor('fill', { icons: [], rename: (name) => name.replace(/-fill$/, '') }),
    ],
    { scan: '*.html' },
  );
  expect(styles).toEqual({ house: 'bold fill', star: 'normal' });
  const { icons } = readJson('node_modules/@iconify-json/ph/icons.json');
  for (const { style, svgData } of metadata.house.svgDataObjects)
    expect(svgData).toContain(icons[`house-${style}`].body);
  expect(warnings).toEqual([expect.stringMatching(/"star".* has no si-bold/)]);
});

test.for([false, true])(
  'code points stay in the lock file as styles come, with merge %s',
  async (merge) => {
    const step = async (sources) =>
      (await built(sources, { merge, lockFile: 'lock.json' })).metadata;
    const plain = await step([{ provider: 'svg', dir: 'outline' }]);
    const two = await step([outline, solid]);
    expect(two.home.unicodes.outline).toBe(plain.home.unicode);
    expect(two.bell.unicode).toBe(plain.bell.unicode);
    expect((await step([phosphor('bold'), solid, outline])).home.unicodes).toMatchObject(
      two.home.unicodes,
    );
    expect((await step([outline, solid, phosphor('bold')])).home.unicodes).toMatchObject(
      two.home.unicodes,
    );
  },
);

test('a lock file stays as it is on a second build, and icons that collided can become one', async () => {
  const options = { merge: true, lockFile: 'lock.json' };
  await built([outline, phosphor('bold', { asStyle: 'outline' })], options);
  const { styles } = await built([outline, phosphor('bold')], options);
  expect(styles.home).toBe('outline bold');
  const lock = read('lock.json');
  expect((await built([outline, phosphor('bold')], options)).styles).toEqual(styles);
  expect(read('lock.json')).toBe(lock);
});

test('one style from two packages is a collision, and a package without asStyle joins only one with it', async () => {
  expect((await built([solid, { ...mdi, asStyle: 'solid' }])).styles).toEqual({
    'home-svg': 'solid',
    star: 'solid',
    'home-mdi': 'solid',
  });
  expect((await built([mdi, solid])).styles).toEqual({ home: 'normal solid', star: 'solid' });
  const { styles } = await built([mdi, phosphor('bold', { asStyle: undefined }), solid]);
  expect(styles).toEqual({ 'home-mdi': 'normal solid', 'home-ph': 'normal', star: 'solid' });
});

test.for([
  [
    [outline, { ...solid, asStyle: 'outline' }],
    /sources\[0\] and sources\[1\] both give "home" in the style "outline"/,
  ],
  [[{ provider: 'ms', asStyle: 'filled' }], /has outlined, rounded, sharp\. Pick one/],
  [[{ ...solid, asStyle: "a' b" }], /"asStyle" of sources\[0\].*becomes a class/],
  [[{ ...solid, asStyle: 'spin' }], /helper class/],
  [[{ ...mdi, asStyle: 'solid' }], /cannot work with "vendorClasses"/, { vendorClasses: true }],
])('refuses %j', async ([sources, message, options]) => {
  await expect(built(sources, options)).rejects.toThrow(message);
});

test.for([
  ['outline solid', [], 'outline solid'],
  ['outline solid', ['regular', 'solid'], 'outline solid regular'],
  ['regular solid thin', ['regular', 'solid'], 'solid regular thin'],
  ['bold normal', [], 'normal bold'],
])("the order of %s beside a package's %j", ([named, own, expected]) => {
  const sources = named
    .split(' ')
    .map((asStyle) => ({ asStyle, catalogue: { styles: [asStyle] } }));
  expect(orderedStyles([...sources, { catalogue: { styles: own } }]).join(' ')).toBe(expected);
});

test('why names the source of each style, and the studio shows, renames and removes one icon', async () => {
  write({ 'iconweld.config.json': { outDir: 'out', sources: [outline, solid, phosphor('bold')] } });
  expect(iconweld('why', 'ph:house-bold').stdout).toMatch(
    /home: SVG files, outline\n.*\nhome: SVG files, solid\n.*\nhome: @iconify-json\/ph@.*, bold\n {2}listed/,
  );
  const page = await openStudio();
  const chips = () => page.$$eval('#selection button', (all) => all.map(({ id }) => id).toSorted());
  await page.click('#chip-home');
  expect(await page.innerText('#inspector')).toMatch(
    /si si-home[^]*si-solid si-home[^]*si-bold si-home/,
  );
  await page.getByLabel('Name', { exact: true }).fill('start');
  await page.keyboard.press('Enter');
  await settled(page);
  expect(await chips()).toEqual(['chip-bell', 'chip-star', 'chip-start']);
  await page.getByRole('button', { name: 'Remove', exact: true }).click();
  await settled(page);
  expect(await chips()).toEqual(['chip-bell', 'chip-star']);
});
