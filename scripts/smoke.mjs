// Installs the packed package with each package manager, and uses it on each Node version.
// It downloads those tools, and so is not part of `npm test`.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'iconweld-smoke-'));
const registry = execFileSync('npm', ['config', 'get', 'registry'], { encoding: 'utf8' }).trim();
const env = {
  ...process.env,
  YARN_NPM_REGISTRY_SERVER: registry,
  YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
  YARN_ENABLE_TELEMETRY: '0',
};
const run = (cwd, [command, ...args]) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', timeout: 400_000 });
const fromNpm = (spec, command) => [
  'npx',
  '--yes',
  '--loglevel=error',
  '--package',
  spec,
  '--',
  command,
];

const tarball = join(
  scratch,
  run(scratch, ['npm', 'pack', root, '--ignore-scripts', '--loglevel=error'])
    .trim()
    .split('\n')
    .at(-1),
);
const npm = ['npm', '--loglevel=error'];
const pnpm = fromNpm('pnpm@10', 'pnpm');
const yarn = fromNpm('@yarnpkg/cli-dist@4', 'yarn');
const onNode = (version) => ({ manager: npm, node: fromNpm(`node@${version}`, 'node') });
const CASES = {
  'npm, Node 20.19': onNode('20.19.0'),
  'npm, Node 22': onNode(22),
  'npm, Node 24': onNode(24),
  pnpm: { manager: pnpm },
  'Yarn PnP': { manager: yarn, node: [...yarn, 'node'], command: [...yarn, 'iconweld'] },
  'git URL of the last commit': { manager: npm, spec: `git+${pathToFileURL(root)}` },
};

const CONFIG = `import { defineConfig } from 'iconweld';
export default defineConfig({ outDir: 'cli' as string, vendorClasses: true, sources: [{ provider: 'bi', icons: ['gem'] }] });`;

for (const [index, [label, given]] of Object.entries(CASES).entries()) {
  const {
    manager,
    spec = `file:${tarball}`,
    node = ['node'],
    command = [...node, 'node_modules/iconweld/dist/cli.js'],
  } = given;
  const app = join(scratch, `app-${index}`);
  mkdirSync(app);
  writeFileSync(
    join(app, 'package.json'),
    JSON.stringify({ dependencies: { iconweld: spec, 'bootstrap-icons': '1' } }),
  );
  writeFileSync(join(app, 'iconweld.config.ts'), CONFIG);
  cpSync(join(root, 'scripts/smoke-app.mjs'), join(app, 'app.mjs'));
  run(app, [...manager, 'install']);
  run(app, [...node, 'app.mjs']);
  run(app, [...command, 'build']);
  if (!existsSync(join(app, 'cli/webfonts/bootstrap-icons.woff2')))
    throw new Error(`${label}: the command wrote no font in ${app}`);
  console.log(`ok: ${label}`);
}
rmSync(scratch, { recursive: true });
