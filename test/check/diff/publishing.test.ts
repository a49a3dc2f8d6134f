// The manual's recipe, taken from the manual: from a package's config to its icons in a consumer's app.
import { execFileSync, execSync } from 'node:child_process';
import { mkdirSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import vitePlugin from 'iconweld/vite';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { cli, iconweld, project, read, readJson, root, write } from '../../support/project.ts';
import { compareViews, viewServer } from '../../support/served-icons.ts';
import { startServer } from '../../support/server.ts';

const recipe = read(join(root, 'docs/recipes.md')).split('## Publish an icon package')[1];
const [config, manifest, scss, comparison] = Array.from(
  recipe.matchAll(/^```\w+\n([^]*?)^```/gm),
  ([, code]) => code,
);

const APP = `import { createRoot } from 'react-dom/client';
import { Icon } from '@acme/icons/react';
import './app.scss';
createRoot(document.querySelector('main')).render(<p className="due"><Icon name="bell" /><Icon name="gem" /></p>);`;

async function viewOfApp(outDir, plugins) {
  await build({ logLevel: 'silent', plugins, build: { outDir, assetsInlineLimit: 0 } });
  const server = await startServer(outDir);
  onTestFinished(server.close);
  return viewServer(server.url, ['']);
}

test('a published package draws from a subset in a Vite app', async () => {
  project({ 'iconweld.config.json': config, 'package.json': manifest });
  mkdirSync('node_modules/.bin');
  symlinkSync(cli, 'node_modules/.bin/iconweld');
  execSync('npm pack --silent --offline');
  const tarball = resolve('acme-icons-1.0.0.tgz');

  // No registry has the last release.
  const script = comparison.replace(/\$\(npm pack .*\)/, tarball);
  execFileSync('sh', ['-ec', script.replaceAll('npx ', 'node_modules/.bin/')]);
  write({ 'iconweld.config.json': config.replace('"styles"', '"exclude": ["gem"], "styles"') });
  iconweld('build');
  expect(iconweld('diff', 'package/dist', 'dist')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Removed: 1 \(breaking\)\n {2}gem\n(?!Renumbered)/),
  });

  project(
    {
      'index.html':
        '<!doctype html><meta charset="utf-8"><main></main><script type="module" src="/app.jsx"></script>',
      'app.jsx': APP,
      'app.scss': scss,
    },
    ['react', 'react-dom'],
  );
  // Not by npm, which would replace the linked packages.
  const home = 'node_modules/@acme/icons';
  mkdirSync(home, { recursive: true });
  execFileSync('tar', ['-xzf', tarball, '-C', home, '--strip-components=1']);

  const whole = await viewOfApp('whole', []);
  expect(whole).toMatchObject([{ failures: [], errors: [] }]);
  const { bell, clock, gem } = readJson(`${home}/dist/metadata.json`);
  expect(whole[0].pictures.map(({ text }) => text.codePointAt(0).toString(16))).toEqual(
    [clock, bell, gem].map(({ unicode }) => unicode),
  );
  const { icons, changed, before, after } = compareViews(
    whole,
    await viewOfApp('cut', [vitePlugin()]),
  );
  expect({ icons, changed }).toEqual({ icons: 3, changed: [] });
  expect(before).toBe(statSync(`${home}/dist/webfonts/subset-iconfont.woff2`).size);
  expect(after).toBeGreaterThan(0);
  expect(after).toBeLessThan(before / 4);
});
