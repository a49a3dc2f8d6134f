import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const BUNDLED_BY_PNPM = /(?<=\/\.pnpm\/[^/\s]+\/)node_modules\/(?:@[^/]+\/)?[^/]+/g;

/** The licence of each package that these files belong to. */
export function bundledNotices(paths) {
  const dirs = paths
    .map((path) => path.replaceAll('\\', '/'))
    .flatMap((path) => {
      const [dir] = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [];
      // A package may itself have bundled others, whose paths its comments give.
      const inner = dir ? readFileSync(path, 'utf8').match(BUNDLED_BY_PNPM) : undefined;
      return [dir ?? [], ...(inner ?? [])].flat();
    });
  const notices = [...new Set(dirs)].map((dir) => {
    const { name, version, license, repository } = JSON.parse(
      readFileSync(join(dir, 'package.json'), 'utf8'),
    );
    const files = readdirSync(dir).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    if (files.length === 0) {
      if (!license || !repository) throw new Error(`${name} is bundled, but names no licence`);
      return `${name} ${version}\n\nIt is under the licence ${license}, whose text is at https://spdx.org/licenses/${license}.html.\nIts source is at ${repository.url ?? repository}.\n`;
    }
    const texts = files.map((file) => readFileSync(join(dir, file), 'utf8').trim());
    return `${name} ${version}\n\n${texts.join('\n\n')}\n`;
  });
  const heading = 'The files in this folder contain parts of these packages.\n';
  return [heading, ...new Set(notices.toSorted())].join(`\n${'-'.repeat(80)}\n`);
}
