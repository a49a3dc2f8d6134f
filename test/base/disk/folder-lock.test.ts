import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { canBeHeld, holdingFolders } from '../../../src/base/disk/folder-lock.ts';
import { project } from '../../support/project.ts';

test('long work keeps its folder after an hour, and the wait is told of once', async () => {
  project({});
  onTestFinished(() => vi.useRealTimers());
  const steps = [];
  const first = holdingFolders(
    [resolve('out')],
    async () => {
      await sleep(20);
      vi.setSystemTime(Date.now() + 3600_000);
      await sleep(200);
      steps.push('first');
    },
    { isLong: true },
  );
  await holdingFolders([resolve('out')], () => steps.push('second'), {
    onWait: () => steps.push('waiting'),
  });
  await first;
  expect(steps).toEqual(['waiting', 'first', 'second']);
});

test('the claim of long work ends with its process', async () => {
  project({ 'out/.iconweld-busy': String(spawnSync(process.execPath, ['-v']).pid) });
  utimesSync('out/.iconweld-busy', new Date(), new Date(Date.now() + 3600_000));
  await holdingFolders([resolve('out')], () => {});
  expect(readdirSync('out')).toEqual([]);
});

test('work that fails leaves no new folder', async () => {
  project({});
  const failing = holdingFolders([resolve('a/b')], () => Promise.reject(new Error('failed')));
  await expect(failing).rejects.toThrow('failed');
  expect([existsSync('a'), canBeHeld(resolve('a'))]).toEqual([false, false]);
});
