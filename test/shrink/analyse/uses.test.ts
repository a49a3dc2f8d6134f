import { expect, test } from 'vitest';
import { installed, read, write } from '../../support/project.ts';
import { keptIn, links, page, shrunk, site } from '../../support/shrink.ts';

const faClasses = () => read(installed('fa5/css/all.css')).match(/(?<=\.)fa-[\w-]+(?=:before)/g);

test('uses are found in scripts, data, fragments and built names, whether or not a page reaches them', async () => {
  site(
    {
      'index.html': page('<script type="module" src="/docs/app.js"></script><i class="bi-x"></i>'),
      'app.js': `link.href = "theme.css"; load({ 7: "9f3a1c2e" }[id] + ".js"); a = "\\u003ci class=\\"bi-bell\\"\\u003e";
        b = \`bi-star\${on ? '-half' : ''}\`; c = 'bi-' + 'anchor'.replace('anchor', 'alarm'); d = "\\uf12a"`,
      'theme.css':
        '@import url(bi/bootstrap-icons.css); [data-go=next]::after{content:"\\f138"} .other::after{font-family:Other;content:"\\f139"}',
      'js/7.9f3a1c2e.js': 'e = "bi-lamp other"; f = { "data-go": "next" }',
      'js/unused.js': 'g = "bi-bug"',
      'api/menu.JSON': { icon: 'house' },
      'part.html': '<i class="bi-cup"></i>',
    },
    ['bi'],
  );
  write({ 'views/a.erb': '<i class="bi-tree"></i>' });
  const names =
    'U+F12A bi-alarm bi-bell bi-bug bi-cup bi-house bi-lamp bi-star bi-star-half bi-x next'.split(
      ' ',
    );
  expect(keptIn(await shrunk({ dryRun: true }), 'bootstrap')).toEqual(names);
  const { warnings, ...result } = await shrunk({
    scan: 'views/*',
    keep: ['gem', 'bi-moon-star*', 'U+F3B9', 'bi-gme'],
  });
  expect(keptIn(result, 'bootstrap').filter((name) => !names.includes(name))).toEqual([
    'U+F3B9',
    'bi-gem',
    'bi-moon-stars',
    'bi-moon-stars-fill',
    'bi-tree',
  ]);
  expect(warnings).toEqual([expect.stringMatching(/"bi-gme".*Did you mean "bi-gem"/)]);
});

test('a gallery and a picker do not bloat the subset, unless there is no fallback', async () => {
  const many = faClasses().slice(0, 600);
  site(
    {
      'index.html': page(
        `${links('fa5')}<i class="fas fa-user"></i><script src="app.js"></script>`,
      ),
      'icons.html': page(links('fa5') + many.map((name) => `<i class="fas ${name}"></i>`).join('')),
      'app.js': `list = ${JSON.stringify(many)}; ${'x();'.repeat(200)} close = "fa-times"`,
    },
    ['fa5'],
  );
  const result = await shrunk({ dryRun: true });
  expect(keptIn(result, 'fa-solid')).toEqual(['fa-times', 'fa-user']);
  expect(result.warnings).toEqual([]);
  expect(keptIn(await shrunk({ prune: true }), 'fa-solid').length).toBeGreaterThan(300);
});

test('markup that a script may fetch counts, also with a style or as a whole page', async () => {
  site(
    {
      'index.html': page(
        `${links('mi', 'bi')}<i class="material-icons">home</i><i class="bi-gem"></i>`,
      ),
      'dialog.html': page('<i class="material-icons">anchor</i>'),
      'part.html': '<style>i{color:red}</style><i class="bi-cup"></i>',
    },
    ['mi', 'bi'],
  );
  const result = await shrunk();
  expect([keptIn(result, 'material'), keptIn(result, 'bootstrap')]).toEqual([
    ['anchor', 'home'],
    ['bi-cup', 'bi-gem'],
  ]);
});
