import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// Every bundled chunk lies one folder below the package's root. Tests also load this file as it is.
const packageRoot = new URL(import.meta.url.endsWith('.ts') ? '../../../' : '../', import.meta.url);

export function assetPath(path: string): string {
  return fileURLToPath(new URL(path, packageRoot));
}

/** A text file that ships in this package. Git on Windows may have checked it out with CRLF. */
export function readAsset(path: string): string {
  return readFileSync(assetPath(path), 'utf8').replaceAll('\r\n', '\n');
}

export function ownVersion(): string {
  return (JSON.parse(readAsset('package.json')) as { version: string }).version;
}
