import { readFileSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { subsetIconfont, SvgProvider } from 'iconweld';
import { beforeEach, expect, test, vi } from 'vitest';
import { SecondThread } from '../../../src/core/plan/second-thread.ts';
import { project, quiet } from '../../support/project.ts';
import { svg, writeIcons } from '../../support/svg.ts';

beforeEach(() => {
  const cores = vi.spyOn(os, 'availableParallelism').mockReturnValue(2);
  syncBuiltinESMExports();
  return () => {
    cores.mockRestore();
    syncBuiltinESMExports();
  };
});

const rect = (i) =>
  `<rect x="1" y="1" width="${2 + (i % 40) / 2}" height="${2 + Math.floor(i / 40) / 2}"/>`;
const COUNT = 1000;
const selectionOf = (body, layout) =>
  Array.from({ length: COUNT }, (_, i) => ({
    styles: ['normal'],
    icon: { glyph: () => ({ svg: svg(body(i)), label: `${i}`, layout }) },
  }));

test('it draws from the end, and leaves the rest and the faulty to the main thread', async () => {
  const selection = selectionOf((i) => (i === COUNT - 2 ? '' : rect(i)));
  const thread = SecondThread.start(selection);
  const take = (i) => thread.take(thread.offered.get(selection[i]));
  expect(await take(0)).toBeUndefined();
  // Asking any earlier would take the batch from it.
  await new Promise((resolve) => thread.worker.once('message', resolve));
  expect([Buffer.isBuffer((await take(COUNT - 1)).glyph.data), await take(COUNT - 2)]).toEqual([
    true,
    undefined,
  ]);
  thread.stop();
  // What it had begun must not keep the main thread waiting.
  expect(await Promise.all(selection.map((_, i) => take(i)))).toHaveLength(COUNT);
});

test('it is not started for few icons, or for plain paths', () => {
  expect(SecondThread.start(selectionOf(rect).slice(1))).toBeUndefined();
  expect(SecondThread.start(selectionOf(() => '<path d="M0 0h9v9z"/>'))).toBeUndefined();
});

test('a layout that cannot be sent as it is stays with the main thread', async () => {
  class Padded {
    get padding() {
      return 0.2;
    }
  }
  expect(SecondThread.start(selectionOf(rect, new Padded()))).toBeUndefined();

  // Were its start to fail halfway, nothing could stop it, and the process would never end.
  const selection = selectionOf(rect, new Proxy({}, {}));
  const thread = SecondThread.start(selection);
  expect(await thread.take(thread.offered.get(selection.at(-1)))).toBeUndefined();
  thread.stop();
});

test('a build gives the same font and warnings with it as without', async () => {
  project({}, []);
  const icons = Array.from({ length: COUNT }, (_, i) => [`i${1000 + i}`, rect(i)]);
  writeIcons({ ...Object.fromEntries(icons), z: `${rect(0)}<text y="9">a</text>` });
  const build = async (names, out) => {
    const options = { ...quiet, merge: true, formats: ['ttf'], writeOutFiles: ['webfonts'] };
    const { warnings } = await subsetIconfont(
      [new SvgProvider(names, { dir: 'icons' })],
      out,
      options,
    );
    return [warnings, readFileSync(`${out}/webfonts/subset-iconfont.ttf`, 'base64')];
  };
  const cold = await build(['__all__'], 'a');
  // It leaves one glyph in the cache, and a build with a cache starts no thread.
  writeIcons({ other: rect(7.5) });
  await build(['other'], 'b');
  rmSync('icons/other.svg');
  expect([cold[0].length, await build(['__all__'], 'c')]).toEqual([1, cold]);
});
