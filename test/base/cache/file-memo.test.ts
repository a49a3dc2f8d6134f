import { rmSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { FileMemo } from '../../../src/base/cache/file-memo.ts';
import { recordInputs } from '../../../src/base/disk/input-stamps.ts';
import { project, read, write } from '../../support/project.ts';

afterEach(() => void vi.restoreAllMocks());

test('a value is kept until its file changes, and the file still counts as an input', async () => {
  project({ 'a.txt': 'one' }, []);
  const memo = new FileMemo();
  const get = () => memo.get('a.txt', () => ({ text: read('a.txt') }));
  // A file this new could change again and keep its stamp.
  const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now());
  expect(get()).not.toBe(get());

  now.mockReturnValue(Date.now() + 60_000);
  const kept = get();
  const [again, inputs] = await recordInputs(async () => get());
  expect(again).toBe(kept);
  expect([...inputs.keys()]).toEqual(['a.txt']);

  write({ 'a.txt': 'three' });
  expect(get()).toEqual({ text: 'three' });
  rmSync('a.txt');
  expect(get).toThrow('ENOENT');
});
