import { execFile } from 'node:child_process';
import { findChromium } from '../../scripts/find-tools.mjs';
import { cli } from './project.ts';

/** Not by `spawnSync`, which would hold up this process's servers. */
export const verifyOffline = (...args) =>
  new Promise((done) =>
    execFile(
      process.execPath,
      [cli, 'verify', ...args, '--offline', '--browser', findChromium()],
      (error, stdout, stderr) => done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
