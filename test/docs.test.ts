import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import {
  cli,
  filesIn,
  iconweld,
  installed,
  project,
  read,
  readJson,
  root,
  write,
} from './support/project.ts';
import { writeIcons } from './support/svg.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs')).flatMap((file) =>
    file.endsWith('.md') ? `docs/${file}` : [],
  ),
];
/** A block of code, and the block of text after it that shows a part of its output. */
const BLOCK = /^```(\w*)(?: file=(\S+))?\n([^]*?)^```(?:\n\n```text\n([^]*?)^```)?/gm;
const blocksOf = (page) =>
  [...read(join(root, page)).matchAll(BLOCK)].filter(
    ([, language, file]) => file || language === 'sh',
  );
const withoutFigures = (text) => text.replace(/\d[\d.,]*( k?B)?/g, 'N');

const PACKAGES =
  'iconweld @fortawesome/fontawesome-free @mdi/font bootstrap-icons material-symbols @iconify-json/lucide @iconify-json/ph esbuild webpack css-loader mini-css-extract-plugin'.split(
    ' ',
  );
const script = (code) => ['--input-type=module', '--eval', code];

/** How each kind of file is run. */
const RUNNERS = [
  [/^iconweld\.config/, () => [cli, 'build', '--strict']],
  [/^vite\.config/, () => [installed('vite/bin/vite.js'), 'build', '--logLevel', 'warn']],
  [
    /^webpack\.config/,
    (file) =>
      script(
        `import webpack from 'webpack'; import config from './${file}'; webpack({ ...config, mode: 'development' }, (error, stats) => process.stderr.write(String(error ?? stats.toString('errors-warnings'))));`,
      ),
  ],
  [/^gulpfile/, (file) => script(`await (await import('./${file}')).icons();`)],
  [/\.scss$/, (file) => [installed('sass/sass.js'), file]],
  [/\.[cm]js$/, (file) => [file]],
  [/\.json$/, (file) => ['--eval', `require('./${file}')`]],
];

const cms = () => ({
  'cms/filled.css': read(installed('material-icons/iconfont/filled.css')),
  'cms/material-icons.woff2': readFileSync(
    installed('material-icons/iconfont/material-icons.woff2'),
  ),
  'views/page.php': '<i class="material-icons">home</i><i class="material-icons"><?= $icon ?></i>',
});

function app(page) {
  const markup =
    page === 'README.md'
      ? '<i class="fa-solid fa-house"></i>'
      : '<i class="si si-clock"></i><i class="fa-solid fa-house"></i>';
  const built = page === 'README.md' ? 'dist' : 'site';
  project(
    {
      'index.html': `${markup}<script type="module" src="/src/index.js"></script>`,
      'src/page.html': markup,
      [`${built}/index.html`]: '<link rel="stylesheet" href="css/a.css"><i class="fa fa-user"></i>',
      [`${built}/css/a.css`]: read(installed('font-awesome/css/font-awesome.css')),
      [`${built}/fonts/fontawesome-webfont.woff2`]: readFileSync(
        installed('font-awesome/fonts/fontawesome-webfont.woff2'),
      ),
      'src/index.js': '',
      ...(page === 'docs/recipes.md' && cms()),
      'fonts/text.woff2': readFileSync(
        installed('@fontsource/roboto/files/roboto-latin-400-normal.woff2'),
      ),
      'legacy/icons.woff2': readFileSync(installed('font-awesome/fonts/fontawesome-webfont.woff2')),
      'legacy/icons.css': read(installed('font-awesome/css/font-awesome.css')),
    },
    PACKAGES,
  );
  writeIcons({ logo: '<path d="M2 2h20v20H2z"/>' });
  mkdirSync('node_modules/.bin');
  symlinkSync(cli, 'node_modules/.bin/iconweld');
}

test.for(PAGES.filter((page) => blocksOf(page).length > 0))(
  'the examples of %s run, with no warning',
  (page) => {
    app(page);
    for (const [block, , file, code, output = ''] of blocksOf(page)) {
      if (file?.startsWith('iconweld.config'))
        for (const old of readdirSync('.').filter((name) => name.startsWith('iconweld.config')))
          rmSync(old);
      const sheet = code.includes('sources')
        ? 'virtual:iconweld.css'
        : '@fortawesome/fontawesome-free/css/all.css';
      if (file) write({ [file]: code, 'src/index.js': `import '${sheet}';` });
      const [command, args] = file
        ? [process.execPath, RUNNERS.find(([pattern]) => pattern.test(file))[1](file)]
        : [
            'sh',
            ['-ec', code.replace(/^npm install .*/gm, '').replaceAll('npx ', 'node_modules/.bin/')],
          ];
      const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
      const warnings = stderr
        .split('\n')
        .filter(
          (line) => /warn|error/i.test(line) && !/order of the files|In a line of text/.test(line),
        );
      expect({ block, status, warnings }).toEqual({ block, status: 0, warnings: [] });
      expect(withoutFigures(stdout)).toContain(withoutFigures(output));
    }
    expect(
      filesIn('.').some((file) => file.endsWith('.woff2') && /^(out|dist|public)\//.test(file)),
    ).toBe(page !== 'docs/browser.md');
  },
);

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('links within the project lead somewhere', () => {
  const broken = PAGES.flatMap((page) =>
    [
      ...read(join(root, page)).matchAll(/(?:\]\(|<img src=")(?!https:)([^)"#]*)(?:#([\w-]+))?/g),
    ].flatMap(([link, path, anchor]) => {
      const target = path ? join(root, dirname(page), path) : join(root, page);
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('every option, output and flag is in the manual', () => {
  const manual = PAGES.map((page) => read(join(root, page))).join('');
  const { properties } = readJson(join(root, 'dist/schema.json'));
  const commands = iconweld('--help').stdout.match(/(?<=^ {2})\w+(?= \[options)/gm);
  const names = [
    ...[properties, ...properties.sources.items.anyOf.map((source) => source.properties)].flatMap(
      Object.keys,
    ),
    ...properties.writeOutFiles.items.enum,
    ...properties.cssChoices.items.enum,
    ...commands.flatMap((command) => iconweld(command, '--help').stdout.match(/--(?!help)[\w-]+/g)),
  ];
  expect(
    names.filter((name) => !manual.includes(`\`${name}`) && !manual.includes(`"${name}"`)),
  ).toEqual([]);
});
