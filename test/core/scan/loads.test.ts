import { expect, test } from 'vitest';
import { loadsIn } from '../../../src/core/scan/loads.ts';
import { SourceText } from '../../../src/base/text/source-text.ts';

const urlsIn = (text) => loadsIn(new SourceText('app.vue', text)).map(({ url }) => url);

test.each([
  '// X',
  'run(); // X',
  'run() // X',
  '/* X */',
  '/*\nX\n*/',
  '{/* X */}',
  '# X',
  '//- X',
  '-# X',
  `<!--${' '.repeat(3000)}X -->`,
  "<p>It's <!-- X isn't --></p>",
  '{# X #}',
  '{{-- X --}}',
  '{{!-- X --}}',
  '{{! X }}',
  '<%# X %>',
  '<%-- X --%>',
  '@* X *@',
  '{% comment %}\nX\n{% endcomment %}',
])('nothing is loaded by the comment %#', (comment) => {
  for (const load of ['@import "old.css";', '<link href="old.css">', '<script src=old.js>'])
    expect(urlsIn(`${comment.replace('X', load)}\nimport 'new.css';`)).toEqual(['new.css']);
});

test.each([
  'glob("src/*"); X /* end */',
  '<input accept=image/*> X /* end */',
  '<a href=//example.com>A // B</a> X',
  '<a href="https://example.com"> X',
  '{#if dark} X {/if}',
  'open = "<!--"; X',
  '<!--[if !IE]><!--> X <!--<![endif]-->',
])('%s is no comment', (text) => {
  expect(urlsIn(text.replace('X', '<link href="a.css">'))).toEqual(['a.css']);
});
