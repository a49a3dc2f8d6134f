import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { fa } from '../../src/providers/fa.ts';
import { installed, read, root, sample } from '../support/project.ts';

test.for(['@fortawesome/fontawesome-free', 'fa6', 'fa5'])(
  'the metadata of %s is the same searched, cut up and parsed whole',
  async (name) => {
    const entries = Object.entries(load(read(installed(`${name}/metadata/icons.yml`))));
    // With the file's two ends, and more than a catalogue searches for before it cuts the file up.
    const some = [entries[0], entries.at(-1), ...sample(entries, 150)];
    const catalogue = await fa.open({ packageDir: installed(name) }, { cwd: root });
    expect(some.map(([icon]) => catalogue.find(icon).details().meta)).toEqual(
      some.map(([, { unicode: _, ...meta }]) => meta),
    );
  },
);
