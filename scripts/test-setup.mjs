// Installs the programs that the tests need and npm does not have.
import { execSync } from 'node:child_process';
import { findChromium, onPath } from './find-tools.mjs';

const TOOLS = [
  { apt: 'chromium', find: findChromium },
  { apt: 'opentype-sanitizer', find: () => onPath('ots-sanitize') },
  { apt: 'g++', find: () => onPath('g++') },
  { apt: 'python3', find: () => onPath('python3') },
];

const missing = () => TOOLS.filter(({ find }) => !find()).map(({ apt }) => apt);

function attempt(command) {
  try {
    execSync(command, { stdio: 'inherit' });
  } catch {
    console.error(`Failed: ${command}`);
  }
}

if (missing().length > 0 && onPath('apt-get')) {
  const apt = `${process.getuid() === 0 ? '' : 'sudo '}env DEBIAN_FRONTEND=noninteractive apt-get -qq`;
  attempt(`${apt} update && ${apt} install -y --no-install-recommends ${missing().join(' ')}`);
}
if (!findChromium()) attempt('npx playwright-core install chromium');
if (missing().length > 0) {
  console.error(`The tests need these programs. Install them: ${missing().join(', ')}`);
  process.exit(1);
}
