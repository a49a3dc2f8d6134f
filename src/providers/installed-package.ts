import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { ConfigError, IconweldError, messageOf } from '../base/errors/errors.ts';
import { decodeText } from '../base/text/encodings.ts';
import type { License, Vendor } from './contract.ts';
import { input } from '../base/disk/input-stamps.ts';

export function findPackageDir(name: string, cwd: string): string | undefined {
  const require = createRequire(join(cwd, 'index.js'));
  const candidates = (require.resolve.paths(name) ?? []).map((dir) => join(dir, name));
  const nearest = candidates.find((dir) => existsSync(input(join(dir, 'package.json'))));
  // Prefer this to require.resolve, whose cache keeps a symlink's target from before an upgrade.
  if (nearest && !process.versions.pnp) return realpathSync(nearest);
  try {
    return dirname(require.resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}

export interface Supported {
  /** The supported versions as a message lists them, such as "5, 6 and 7". */
  versions: string;
  /** The version range to suggest for `npm install`, such as "7". */
  newest: string;
  accepts(major: number, minor: number, patch: number): boolean;
}

/** An icon package in the user's project. */
export class InstalledPackage {
  readonly name: string;
  readonly dir: string;
  readonly version: string;

  constructor(name: string, cwd: string, packageDir?: string, supported?: Supported) {
    const install = `npm install --save-dev ${name}`;
    const dir = packageDir === undefined ? findPackageDir(name, cwd) : resolve(cwd, packageDir);
    if (dir === undefined) {
      throw new IconweldError(`${name} is not installed in ${cwd}. Install it: ${install}`);
    }
    if (!existsSync(join(dir, 'package.json'))) {
      throw new ConfigError(
        `packageDir: there is no package.json in ${dir}. Name the folder that holds ${name}, ` +
          `or leave the option out and install it: ${install}`,
      );
    }
    this.name = name;
    this.dir = dir;
    this.version = this.readJson<{ version?: string }>('package.json').version ?? '0.0.0';
    const [major, minor, patch] = this.version.split(/[.-]/).map(Number);
    if (supported && !supported.accepts(major, minor, patch)) {
      throw new IconweldError(
        `${this.info} is not supported. Versions that work: ${supported.versions}. ` +
          `Install one: ${install}@${supported.newest}`,
      );
    }
  }

  get info(): string {
    return `${this.name}@${this.version}`;
  }

  path(file: string): string {
    return join(this.dir, file);
  }

  has(file: string): boolean {
    return existsSync(input(this.path(file)));
  }

  /** The path of the first of these files that the package has. */
  firstOf(...files: string[]): string {
    const file = files.find((candidate) => this.has(candidate));
    if (file === undefined) throw this.damaged(files[0], 'it is missing');
    return this.path(file);
  }

  /** The stylesheets that the config names, or else the package's usual one. */
  stylesheets(
    given: string[] | undefined,
    usual: string,
    optional?: string,
  ): Pick<Vendor, 'stylesheets' | 'optionalStylesheet'> {
    const missing = given?.find((file) => !this.has(file));
    if (missing !== undefined)
      throw new ConfigError(
        `The option "stylesheets" names ${missing}, which ${this.info} does not have. Give a path from ${this.dir}, such as ${usual}.`,
      );
    return {
      stylesheets: (given ?? [usual]).map((file) => this.path(file)),
      optionalStylesheet:
        !given && optional && this.has(optional) ? this.path(optional) : undefined,
    };
  }

  read(file: string): string {
    return decodeText(this.readBytes(file));
  }

  readBytes(file: string): Buffer {
    try {
      return readFileSync(input(this.path(file)));
    } catch (error) {
      throw this.damaged(file, messageOf(error), error);
    }
  }

  readJson<Shape>(file: string): Shape {
    const text = this.read(file);
    try {
      return JSON.parse(text) as Shape;
    } catch (error) {
      throw this.damaged(file, messageOf(error), error);
    }
  }

  license(attribution: string): License {
    const names = ['LICENSE', 'license', 'License', 'LICENCE', 'OFL'].flatMap((stem) => [
      stem,
      `${stem}.txt`,
      `${stem}.md`,
    ]);
    const file = names.find((name) => this.has(name));
    const text = file ? this.read(file) : 'The package has no licence file.\n';
    const reserved = Array.from(
      text.matchAll(/with Reserved Font Names?:?\s+["'“]?([^"'”.,\r\n]+)/gi),
      ([, name]) => name,
    );
    return { attribution, text, ...(reserved.length > 0 && { reservedFontNames: reserved }) };
  }

  private damaged(file: string, reason: string, cause?: unknown): IconweldError {
    return new IconweldError(
      `Cannot read ${file} of ${this.name} in ${this.dir}: ${reason}. Install the package again.`,
      { cause },
    );
  }
}

const AS_TEXT = { encoding: 'utf8', flag: 'r' } as const;

/** Reads a vendor's SVG file. Only the metadata needs it, and not every icon has one. */
export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(input(path), AS_TEXT);
  } catch {
    return undefined;
  }
}
