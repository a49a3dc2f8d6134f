import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const BUNDLED_BY_PNPM = /(?<=\/\.pnpm\/[^/\s]+\/)node_modules\/(?:@[^/]+\/)?[^/]+/g;

/** The licence of each package that has code in an esbuild result. */
export function bundledNotices({ metafile }) {
  const inputs = Object.values(metafile.outputs)
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0);
  const dirs = inputs.flatMap(([path]) => {
    const [dir] = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [];
    // A package may itself have bundled others, whose paths its comments give.
    const inner = dir ? readFileSync(path, 'utf8').match(BUNDLED_BY_PNPM) : undefined;
    return [dir ?? [], ...(inner ?? [])].flat();
  });
  const notices = [...new Set(dirs)].map((dir) => {
    const { name, version } = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'));
    const files = readdirSync(dir).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
    const texts = files.map((file) => readFileSync(join(dir, file), 'utf8').trim());
    return `${name} ${version}\n\n${texts.join('\n\n')}\n`;
  });
  const heading = 'The files in this folder contain parts of these packages.\n';
  return [heading, ...new Set(notices.toSorted())].join(`\n${'-'.repeat(80)}\n`);
}
