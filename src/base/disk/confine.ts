import { dirname } from 'node:path';
import { IconweldError } from '../errors/errors.ts';
import { isInside, realPath } from './paths.ts';

/**
 * Throws if a symbolic link would put one of the files outside `roots`, which are real paths.
 * Returns the same check, for use on other folders.
 */
export function confineTo(roots: string[], files: { path: string }[]): (dir: string) => boolean {
  const staysInside = (dir: string): boolean => roots.some((root) => isInside(root, realPath(dir)));
  for (const dir of new Set(files.map(({ path }) => dirname(path))))
    if (!staysInside(dir))
      throw new IconweldError(
        `${dir} is a link to ${realPath(dir)}, outside the output folder. Remove the link.`,
      );
  return staysInside;
}
