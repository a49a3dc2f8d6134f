import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { iconweld, installed, project, write } from '../../support/project.ts';

const shims = readFileSync(installed('fa6/js/v4-shims.min.js'), 'utf8');
const builder = `<script>icon.className = 'fa fa-' + name</script>`;

test.for([
  ['names.js', '', false],
  ['names.js', builder, true],
  ['v4-shims.min.js', builder, false],
])('whether bare names in %s, beside %j, get a warning', ([file, script, isWarned]) => {
  project({
    'site/index.html': `<!doctype html><link rel="stylesheet" href="css/all.css">
      <script src="${file}"></script><i class="fa fa-bars"></i>${script}`,
  });
  write({
    [`site/${file}`]: shims,
    'site/css/all.css': readFileSync(installed('font-awesome/css/font-awesome.css')),
    'site/fonts/fontawesome-webfont.woff2': readFileSync(
      installed('font-awesome/fonts/fontawesome-webfont.woff2'),
    ),
  });
  const { status, stdout, stderr } = iconweld('shrink', 'site', '--no-slices');
  expect([status, (stdout + stderr).includes(file)]).toEqual([0, isWarned]);
});
