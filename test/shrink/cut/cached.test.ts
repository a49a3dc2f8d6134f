import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { shrink } from '../../../src/shrink/shrink.ts';
import { siteFilesIn } from '../../../src/site/folder.ts';
import { read, write } from '../../support/project.ts';
import { links, page, sheetOf, site } from '../../support/shrink.ts';

test('a later run takes a large font and its subsets from the cache, unless its licence changes them', async () => {
  site({ 'index.html': page(`${links('ms')}<i class="material-symbols-sharp">home</i>`) }, ['ms']);
  const stored = new Map();
  async function run() {
    const computed = [];
    const store = {
      async through(key, compute) {
        if (stored.has(key)) return stored.get(key);
        computed.push(key.split(' ')[0]);
        return stored.set(key, await compute()).get(key);
      },
    };
    const files = siteFilesIn({ root: resolve('site') });
    const { savings } = await shrink({ files }, { slices: false, store });
    return { computed, fonts: savings.fonts };
  }
  const { computed, fonts } = await run();
  expect(computed).toEqual(['decoded', 'subset', 'subset']);
  expect(await run()).toEqual({ computed: [], fonts });

  const sheet = `site/${sheetOf('ms')}`;
  write({ [sheet]: `/* Reserved Font Name */${read(sheet)}` });
  expect((await run()).fonts[0].subset).not.toBe(fonts[0].subset);
});
