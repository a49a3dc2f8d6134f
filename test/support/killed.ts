import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { shrink } from './shrink.ts';

/**
 * Stops a run after so many writes and removals, within this process, which is many times quicker
 * than starting one to kill. Returns whether the run got to its end.
 */
export async function finishes(writes, dir, options = {}) {
  const { renameSync, rmSync } = fs;
  const stop = new Error('stopped');
  const counted =
    (change) =>
    (path, ...rest) => {
      const isOwnWork = change === rmSync && /\.tmp$|-busy/.test(path);
      if (!isOwnWork && writes-- <= 0) throw stop;
      change(path, ...rest);
    };
  Object.assign(fs, { renameSync: counted(renameSync), rmSync: counted(rmSync) });
  syncBuiltinESMExports();
  try {
    return Boolean(await shrink(options, dir));
  } catch (error) {
    if (error !== stop) throw error;
    return false;
  } finally {
    Object.assign(fs, { renameSync, rmSync });
    syncBuiltinESMExports();
  }
}
