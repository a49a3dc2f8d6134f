// npm run frameworks [NAME...]
// Builds real apps without and with the packed iconweld, and compares their icons in Chromium. It
// downloads the frameworks, and so is not part of `npm test`. The installs, the logs and what the plain
// builds drew stay in a temporary folder for the next run.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { closeBrowser, compareBuilds } from './app.mjs';
import { SETUPS } from './setups.mjs';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SETUPS);
const unknown = names.find((name) => !Object.hasOwn(SETUPS, name));
if (unknown !== undefined) {
  console.error(`There is no set-up ${unknown}. Choose from ${Object.keys(SETUPS).join(', ')}.`);
  process.exit(2);
}

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = join(tmpdir(), 'iconweld-frameworks');
mkdirSync(scratch, { recursive: true });
const packed = execFileSync('npm', ['pack', root, '--ignore-scripts', '--loglevel=error'], {
  cwd: scratch,
  encoding: 'utf8',
});
const tarball = join(scratch, packed.trim().split('\n').at(-1));
console.log(`Working in ${scratch}`);

async function faultsOf(name, setup) {
  const { icons, changed, before, after, warnings } = await compareBuilds(name, setup, {
    source: join(root, 'test/fixtures/frameworks', setup.app),
    dir: join(scratch, setup.app),
    tarball,
  });
  console.log(`${name}: ${changed.length} of ${icons} icons changed, ${before} B to ${after} B`);
  for (const warning of warnings) console.log(`  says: ${warning}`);
  return [
    ...changed,
    ...(icons === 0 ? ['The plain build draws no icon.'] : []),
    ...(after > before / 4 ? ['The pages still download a whole font.'] : []),
  ];
}

for (const name of names) {
  const faults = await faultsOf(name, SETUPS[name]).catch(({ message }) => [`${name}: ${message}`]);
  for (const fault of faults) console.log(`  ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
await closeBrowser();
