import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cdn } from '../../support/cdn.ts';
import { installed, project, read, write } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';
import { CSS, LINK, pageWith, smallSite, sri } from '../../support/small-site.ts';

const BIG_FONT = readFileSync(installed('font-awesome/fonts/fontawesome-webfont.woff2'));
const EMBEDDED = CSS.replace(
  '../fonts/icons.woff2',
  `data:font/woff2;base64,${BIG_FONT.toString('base64')}`,
);
const meta = (policy) => `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
const linkTo = (href, more = '') => `<link rel="stylesheet" href="${href}" ${more}>`;

describe('a Content Security Policy', () => {
  const NAME = 'Content-Security-Policy';
  const vercel = (header) =>
    JSON.stringify({ headers: [{ source: '/(.*)', headers: [header] }] }, null, 8);
  test.for([
    ['index.html', (policy) => pageWith(meta(policy) + LINK)],
    ['_headers', (policy) => `/*\r\n  ${NAME}: ${policy}\r\n  X-Frame-Options: DENY`],
    [
      '_headers',
      (policy) =>
        `/*\n  # ${NAME}: font-src 'none'\n  ${NAME}-Report-Only: font-src 'none'\n  ${NAME}: ${policy}`,
    ],
    ['.htaccess', (policy) => `Header always set ${NAME} "${policy}"`],
    ['.htaccess', (policy) => `Header set ${NAME} \\\n  "${policy.replaceAll('; ', '; \\\n  ')}"`],
    ['nginx.conf', (policy) => `add_header ${NAME} "${policy.replaceAll('; ', ';\n  ')}" always;`],
    ['nginx.conf', (policy) => `add_header '${NAME}' '${policy.replaceAll("'", "\\'")}';`],
    ['nginx.conf', (policy) => `set $csp "${policy}";\nadd_header ${NAME} $csp;`],
    ['vercel.json', (policy) => vercel({ key: NAME, value: policy })],
    ['vercel.json', (policy) => vercel({ value: policy, key: NAME })],
    ['netlify.toml', (policy) => `[headers.values]\n  ${NAME} = "${policy}"`],
    [
      'netlify.toml',
      (policy) => `[headers.values]\n  ${NAME} = '''\n${policy.replaceAll('; ', ';\n')}\n'''`,
    ],
    ['web.config', (policy) => `<add name="${NAME}" value="${policy}" />`],
  ])(
    'in %s keeps a font in its data URL only if it forbids the site (%#)',
    async ([file, textOf]) => {
      smallSite({
        'css/icons.css': EMBEDDED,
        [file]: textOf("default-src 'self'; font-src data:"),
      });
      expect(await shrink()).toMatchObject({
        written: [],
        leftAlone: expect.arrayContaining([
          expect.objectContaining({
            code: 'forbidden-by-policy',
            reason: expect.stringContaining(file),
          }),
        ]),
      });
      write({ [`site/${file}`]: textOf("default-src 'none'; font-src data: 'self'") });
      expect((await shrink({ dryRun: true })).written).toContain('css/icons.css');
    },
  );

  test.for([
    ["font-src ORIGIN; style-src 'self' ORIGIN", 'font-src'],
    ["font-src 'self' ORIGIN; style-src ORIGIN", 'style-src'],
    ["default-src 'self' ORIGIN", undefined],
    ['default-src https://*.site.test ORIGIN', undefined],
  ])('of "%s" stops a fetch by its %s', async ([policy, directive]) => {
    const { origin, requests } = await cdn();
    const head = `${meta(policy.replaceAll('ORIGIN', origin))}<link rel="canonical" href="https://www.site.test/">`;
    project({ 'site/index.html': pageWith(head + linkTo(`${origin}/css/icons.css`)) }, []);
    const { leftAlone, fonts } = await shrink({ fetch: true });
    const named = leftAlone.map(({ reason }) => /index\.html.* (\w+-src)/.exec(reason)?.[1]);
    expect([named, fonts.length, requests.length]).toEqual(
      directive ? [[directive], 0, 0] : [[], 1, 2],
    );
  });
});

describe('a hash', () => {
  const integrity = `integrity="${sri('sha384', CSS)}"`;

  test('in a scanned template keeps its stylesheet as it is', async () => {
    smallSite();
    write({ 'templates/base.html': pageWith(linkTo('/static/css/icons.css', integrity)) });
    expect(await shrink({ scan: ['templates/**/*'] })).toMatchObject({
      written: [],
      leftAlone: [{ code: 'pinned-by-hash', reason: expect.stringContaining('base.html') }],
    });
  });

  test('on a link to another host stays, though the site has a copy at that path', async () => {
    const html = pageWith(linkTo('https://cdn.test/css/icons.css', integrity));
    smallSite({ 'remote.html': html });
    await shrink();
    expect(read('site/remote.html')).toBe(html);
  });
});
