import { copyFileSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { here, peerProject, printRace, race, woff2Bytes } from './measure.mjs';

const cwd = peerProject('svg', {
  fantasticon: '3.0.0',
  '@atlowchemi/webfont-generator': '0.7',
  '@mdi/svg': '7.4.47',
});
const source = join(cwd, 'node_modules/@mdi/svg/svg');
const all = readdirSync(source).toSorted();

for (const count of [300, all.length]) {
  const dir = join(cwd, 'icons');
  rmSync(dir, { recursive: true, force: true });
  mkdirSync(dir);
  for (let index = 0; index < count; index++) {
    const file = all[Math.floor((index * all.length) / count)];
    copyFileSync(join(source, file), join(dir, file));
  }
  const contenders = [
    // It takes minutes on the whole set.
    { label: 'fantasticon', args: ['fantasticon.cjs', dir], rounds: count > 300 ? 1 : undefined },
    { label: 'webfont-generator', args: ['webfont-generator.mjs', dir] },
    { label: 'iconweld', args: [here('run-svg.cjs'), dir] },
  ];
  printRace(
    `${count} files`,
    race(cwd, contenders, (out) => ({ bytes: woff2Bytes(out) })),
  );
}
