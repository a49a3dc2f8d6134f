import { show } from '../base/options/validate.ts';
import { ConfigError } from '../base/errors/errors.ts';

export function checkedOutDir(outputDir: unknown): string {
  if (typeof outputDir === 'string' && outputDir !== '') return outputDir;
  throw new ConfigError(`outputDir must be the path of a folder, not ${show(outputDir)}.`);
}
