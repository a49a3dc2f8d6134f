// Lists the icon fonts that a visitor may download, cut or not, with how likely each one is.
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import type { Reason } from '../../site/notices/notices.ts';
import type { FontUses } from '../../site/uses/uses.ts';
import type { Analysis } from '../analyse/analyse.ts';
import { usedIcons } from '../cut/cut-font.ts';
import type { Cut } from '../cut/cut.ts';

export interface Download {
  path: string;
  /** The size of the whole font. */
  bytes: number;
  /** `likely` and `sure` count in the estimate. All three bound its range. */
  chance: 'sure' | 'likely' | 'possible';
  /** Empty for a font that none of the site's stylesheets declares. */
  faces: IconFace[];
  cut?: Cut;
}

/** The reasons for which a font that a script loads is left alone. */
const LOADED_BY_SCRIPT = new Set<Reason['code']>(['no-stylesheet', 'in-packages']);

export function downloadsOf(analysis: Analysis, cuts: Cut[]): Download[] {
  const { survey, uses } = analysis;
  const { site } = survey;
  const downloads: Download[] = [];
  const declared = [...uses.fonts].toSorted((a, b) => b[1].texts.size - a[1].texts.size);
  for (const [font, use] of declared) {
    const cut = cuts.find(({ faces }) => faces[0].font === font);
    const faces = cut?.faces ?? analysis.faces.icons.filter((face) => face.font === font);
    const [{ path }] = faces;
    const chance = chanceOf(analysis, font, use);
    // Another run cuts that font, and counts it.
    const isCutApart = !cut && site.notices.leftAlone.get(path)?.code === 'already-cut';
    if (chance && !isCutApart) downloads.push({ path, bytes: font.size, chance, faces, cut });
  }
  // Where no markup settles it, the font with the most icons is taken as the one that always loads.
  const main = downloads.find(({ chance }) => chance === 'likely');
  if (main && !downloads.some(({ chance }) => chance === 'sure')) main.chance = 'sure';

  for (const [path, { code }] of site.notices.leftAlone)
    if (LOADED_BY_SCRIPT.has(code)) {
      // A page seldom loads one font in two formats.
      const isRepeated = downloads.some((one) => withoutFormat(one.path) === withoutFormat(path));
      const bytes = site.original(path)?.length ?? 0;
      downloads.push({ path, bytes, chance: isRepeated ? 'possible' : 'likely', faces: [] });
    }
  return downloads;
}

const withoutFormat = (path: string): string => path.replace(/\.\w+$/, '');

function chanceOf(
  { survey, bundle }: Analysis,
  font: IconFont,
  use: FontUses,
): Download['chance'] | undefined {
  if (use.isDownloaded) return use.isSurelyDownloaded ? 'sure' : 'likely';
  // A server that makes the pages may choose any font. A bundle has all of its app's code.
  const hasUnseenPages = !bundle && (survey.pageCount === 0 || !survey.isWhollyStatic);
  return hasUnseenPages && usedIcons(font, use).length > 0 ? 'possible' : undefined;
}
