import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const ALL = 'dist/all-types';

/** Writes the declarations that these files of `src` reach, for `import` and for `require`. */
export function writeDeclarations(entries) {
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  const tsc = [join(typescript, 'bin/tsc'), '--noEmit', 'false', '--outDir', ALL];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });

  const declarationOf = (source) => source.replace(/\.ts$/, '.d.ts');
  const reached = new Set(entries.map((entry) => declarationOf(join(entry.slice('src/'.length)))));
  for (const file of reached) {
    for (const [, path] of readFileSync(join(ALL, file), 'utf8').matchAll(/["'](\.\S+\.ts)["']/g))
      reached.add(declarationOf(join(dirname(file), path)));
    for (const dir of ['dist/types', 'dist/types-cjs']) cpSync(join(ALL, file), join(dir, file));
  }
  rmSync(ALL, { recursive: true });
  writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n');
}
