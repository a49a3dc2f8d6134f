import { execFileSync } from 'node:child_process';
import { here } from './measure.mjs';

execFileSync(process.execPath, ['--expose-gc', here('run-requests.mjs')], {
  cwd: here('..'),
  stdio: 'inherit',
});
