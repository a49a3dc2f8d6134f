// Where the guard can work. Elsewhere a ligature font keeps every name in sight.
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import type { Policies } from '../../site/policies.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Survey } from '../../site/survey.ts';

export interface Reach {
  /** The pages and policies that keep it from some stylesheet. */
  obstacles: Set<string>;
  canRun(page: string): boolean;
  /** The ligature fonts whose missed names it would see. */
  fonts: Set<IconFont>;
}

export function reachOf(survey: Survey, faces: IconFace[], policies: Policies): Reach {
  const { site, pages, sets } = survey;
  // An SVG takes no such tag, and an AMP page is no longer valid with one.
  const takesTag = (html: string): boolean =>
    !/^\s*(<[?!][^>]*>\s*)*<(svg|html[^>]*\s(amp|⚡))[\s>=]/i.test(html.slice(0, 2000));
  const canRun = (path: string): boolean =>
    !policies.forbidder('script', path) && takesTag(site.text(path)) && !site.whyReadOnly(path);
  const forbidder = policies.forbidder('script', '');
  const obstacles = new Set(forbidder ? [forbidder] : []);
  const unguarded = new Set<Sheet>();
  const declaring = new Set(
    faces.flatMap(({ sheet, font }) => (font.ligatures.size > 0 ? sheet : [])),
  );
  for (const [path, { sheets }] of forbidder ? [] : pages) {
    if (!sheets.some((sheet) => declaring.has(sheet)) || canRun(path)) continue;
    obstacles.add(path);
    for (const sheet of sheets) unguarded.add(sheet);
  }
  const covers = (sheet: Sheet): boolean => !forbidder && !unguarded.has(sheet);

  // It looks at texts, and not at the attributes that a rule may show.
  const { attributes, settings } = sets.all;
  const byAttribute = new Set(
    attributes.flatMap(({ selector }) => [
      ...sets.familiesOf(selector),
      ...settings.flatMap((one) => (one.selector.text === selector.text ? one.families : [])),
    ]),
  );
  const fonts = new Set(faces.flatMap(({ font }) => (font.ligatures.size > 0 ? font : [])));
  for (const { font, face, sheet } of faces.filter((one) => fonts.has(one.font)))
    if (!covers(sheet) || byAttribute.has(face.family) || sheet.text[face.end - 1] !== '}')
      fonts.delete(font);
  return { obstacles, canRun, fonts };
}
