// Each fixture is `original` after `iconweld shrink` of the release, with the flag, that its name gives.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, root, snapshot } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';

const copy = (name, to) =>
  cpSync(join(root, 'test/fixtures/shrunk-by-releases', name), to, { recursive: true });

test.for(
  ['80afbc4-prune', '18300e0-guard'].flatMap((release) => [
    [release, { undo: true }],
    [release, { slices: true }],
  ]),
)('a site of %s ends as its original does after a run with %j', async ([release, options]) => {
  project({}, []);
  copy('original', 'fresh');
  copy(release, 'site');
  expect(snapshot('site')).not.toEqual(snapshot('fresh'));
  await shrink(options, 'fresh');
  await shrink(options);
  expect(snapshot('site')).toEqual(snapshot('fresh'));
});
