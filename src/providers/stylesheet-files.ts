import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isFile, withSlashes } from '../base/disk/paths.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { inWords } from '../site/notices/notices.ts';
import { fileAbove } from '../site/addresses.ts';
import { findFaces, type Faces } from '../site/fonts/find-faces.ts';
import { Site } from '../site/site.ts';
import { Survey } from '../site/survey.ts';
import type { NamedText } from '../base/text/source-text.ts';

/** The site is the whole disk here, so that a stylesheet's URLs may lead anywhere. */
export const sitePath = (file: string): string => withSlashes(file).replace(/^\/(?!\/)/, '');

export interface DiskSurvey {
  survey: Survey;
  faces: Faces;
  /** Where each file that was read lies, by its path in the site. The app's own are not among them. */
  files: Map<string, string>;
}

interface Surroundings {
  /** The app's own stylesheets, which have a say in the uses. Nothing that they load is read. */
  own?: NamedText[];
  /** Fonts to take as absent. */
  hidden?: ReadonlySet<string>;
}

/** Reads stylesheets, those that they import, and their fonts. Throws where a font is damaged. */
export async function surveyFiles(
  stylesheets: string[],
  { own = [], hidden }: Surroundings = {},
): Promise<DiskSurvey> {
  const texts = new Map(own.map(({ path, text }) => [path, text]));
  const files = new Map<string, string>();
  const fileOf = (path: string): string | undefined => {
    const file = isFile(resolve('/', path))
      ? resolve('/', path)
      : stylesheets.map((sheet) => fileAbove(dirname(sheet), path)).find(Boolean);
    if (file === undefined || hidden?.has(file)) return undefined;
    files.set(path, file);
    return file;
  };
  const site = new Site({
    paths: [...new Set(stylesheets.map(sitePath)), ...texts.keys()],
    has: (path) => fileOf(path) !== undefined,
    read(path) {
      const text = texts.get(path);
      if (text !== undefined) return Buffer.from(text);
      const file = fileOf(path);
      return file === undefined ? undefined : readFileSync(file);
    },
  });
  const survey = new Survey(site, { rulesOnly: new Set(texts.keys()) });
  const faces = await findFaces(survey);
  for (const [path, reason] of site.notices.leftAlone)
    if (files.has(path))
      throw new IconweldError(`Cannot cut the font ${files.get(path)}. ${inWords(reason)}`);
  return { survey, faces, files };
}
