import { expect, test } from 'vitest';
import { findSortedEntry } from '../../src/providers/sorted-json.ts';
import { installed, project, readJson } from '../support/project.ts';

test("each entry of MDI's metadata is found by halving the file", () => {
  const path = installed('@mdi/svg/meta.json');
  const entries = readJson(path);
  expect(entries.map(({ name }) => findSortedEntry(path, name))).toEqual(entries);
});

test('a file of another form, or without the name, gives nothing', () => {
  project({ 'spaced.json': [{ name: 'a' }], 'brace.json': '[{"name":"a","tag":"}"}]' }, []);
  for (const path of ['spaced.json', 'brace.json', 'absent.json', installed('@mdi/svg/meta.json')])
    expect(findSortedEntry(path, 'a')).toBeUndefined();
});
