import { dirname } from 'node:path';
import { IconweldError } from '../errors/errors.ts';
import { isInside, realPath } from './paths.ts';

/** Refuses files that a link takes out of these real paths. Returns the test for further folders. */
export function confineTo(roots: string[], files: { path: string }[]): (dir: string) => boolean {
  const staysInside = (dir: string): boolean => roots.some((root) => isInside(root, realPath(dir)));
  for (const dir of new Set(files.map(({ path }) => dirname(path))))
    if (!staysInside(dir))
      throw new IconweldError(
        `${dir} is a link to ${realPath(dir)}, outside the output folder. Remove the link.`,
      );
  return staysInside;
}
