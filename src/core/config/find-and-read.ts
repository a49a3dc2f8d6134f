import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { assetPath } from '../../base/runtime/own-package.ts';
import { ConfigError, messageOf } from '../../base/errors/errors.ts';
import { decodeText, isUnicode } from '../../base/text/encodings.ts';
import { lineAt } from '../../base/text/strings.ts';
import { isRecord } from '../../base/options/validate.ts';

const NAMES = ['json', 'js', 'mjs', 'cjs', 'ts'].map((extension) => `iconweld.config.${extension}`);

export interface ConfigFile {
  path: string;
  /** The folder that the config's paths are relative to. */
  dir: string;
  config: unknown;
}

export function isJsonFile(path: string): boolean {
  return /\.jsonc?$|(^|[/\\])\.\w+rc$/i.test(path);
}

export function configFileIn(dir: string): string | undefined {
  const found = NAMES.filter((name) => existsSync(join(dir, name)));
  if (found.length > 1) {
    throw new ConfigError(
      `${dir} has both ${found.join(' and ')}. Keep one, or choose with --config.`,
    );
  }
  return found.length > 0 ? join(dir, found[0]) : undefined;
}

/** Looks in `dir` and its parents, and stops at the first folder that has a package.json. */
export function findConfigFile(dir: string): string | undefined {
  const isTop = dirname(dir) === dir || existsSync(join(dir, 'package.json'));
  return configFileIn(dir) ?? (isTop ? undefined : findConfigFile(dirname(dir)));
}

export function configPath(cwd: string, given?: string): string {
  const path = given === undefined ? findConfigFile(cwd) : resolve(cwd, given);
  if (path === undefined) {
    throw new ConfigError(
      `There is no iconweld.config.{json,js,mjs,cjs,ts} in ${cwd}. Create one with: iconweld init`,
    );
  }
  return path;
}

export async function loadConfigFile(cwd: string, given?: string): Promise<ConfigFile> {
  const path = configPath(cwd, given);
  return { path, dir: dirname(path), config: await readDataFile(path) };
}

/** The value of a JSON file, which may have comments and trailing commas, or a module's export. */
export async function readDataFile(path: string): Promise<unknown> {
  let text: string;
  try {
    const bytes = readFileSync(path);
    // The logger cannot be used yet: its options are in the file that is being read.
    if (!isUnicode(bytes))
      console.warn(
        `[iconweld] warn: ${path} is not UTF-8, and was read as Windows-1252. Save it as UTF-8.`,
      );
    text = decodeText(bytes);
  } catch (cause) {
    throw new ConfigError(`Cannot read ${path}: ${messageOf(cause)}.`, { cause });
  }
  // An rc file may hold either JSON or JavaScript.
  const isModule = /rc$/i.test(path) && /\bmodule\.exports\b|^export default\b/m.test(text);
  return isJsonFile(path) && !isModule ? parseJson(text, path) : evaluate(text, path);
}

export async function parseJson(text: string, path: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    // The lenient parser is loaded only when it is needed.
  }
  const { parse, printParseErrorCode } = await import('jsonc-parser');
  const errors: Parameters<typeof parse>[1] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return value;
  const [{ error, offset }] = errors;
  const fault = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new ConfigError(`${path}:${lineAt(text, offset)}: ${fault}. Mend the JSON on that line.`);
}

async function evaluate(text: string, path: string): Promise<unknown> {
  // Use `require`, because webpack's cache follows `import()` and warns about every dynamic
  // argument.
  const require = createRequire(import.meta.url);
  const { createJiti } = require('jiti') as typeof import('jiti');
  // Caching is off so that watch mode sees edits. The virtual module lets a config import iconweld
  // when it is run by npx and is not installed.
  const jiti = createJiti(path, {
    moduleCache: false,
    fsCache: false,
    interopDefault: false,
    virtualModules: { iconweld: require(assetPath('dist/index.cjs')) },
  });
  try {
    const exported = await jiti.evalModule(text, {
      filename: path,
      async: true,
      forceTranspile: true,
    });
    return await (isRecord(exported) && 'default' in exported ? exported.default : exported);
  } catch (cause) {
    throw new ConfigError(`Cannot load ${path}: ${messageOf(cause).replace(/\s*\n\s*/g, ' ')}`, {
      cause,
    });
  }
}
