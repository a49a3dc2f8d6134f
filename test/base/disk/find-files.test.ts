import { mkdirSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { findFiles } from '../../../src/base/disk/find-files.ts';
import { project } from '../../support/project.ts';

test.for([false, true])(
  'a folder matches alike with and without subfolders (dot: %s)',
  async (dot) => {
    const names = ['b.svg', 'A B.SVG', '.hidden.svg', '[x].svg', 'c.svg.txt', 'dsvg'];
    const cwd = project(Object.fromEntries(names.map((name) => [`icons/${name}`, ''])), []);
    const found = async () =>
      (await findFiles(['icons/**/*.svg'], { cwd, dot })).map(({ path }) => basename(path));
    const flat = await found();
    mkdirSync('icons/empty');
    const expected = [...(dot ? ['.hidden.svg'] : []), 'A B.SVG', '[x].svg', 'b.svg'];
    expect([flat, await found()]).toEqual([expected, expected]);
  },
);
