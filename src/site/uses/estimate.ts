// Guesses which icon fonts a browser downloads.
import type { NamedText } from '../../base/text/source-text.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Cascade, Setting } from '../css/cascade.ts';
import { descriptorOf } from '../css/stylesheet.ts';
import { partsOf, weightsIn } from '../css/values.ts';
import { isScriptPath, isStylesheetPath } from '../file-kinds.ts';
import { coverageOf, type Faces, type IconFace } from '../fonts/find-faces.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import type { Survey } from '../survey.ts';
import type { Kept } from './keep.ts';
import { MAX_PLACES, type Scope, type Sighting, type Sightings } from './sightings.ts';
import type { Scopes } from './scopes.ts';

interface Evidence {
  survey: Survey;
  faces: Faces;
  scanned: NamedText[];
  kept: Kept;
  scopes: Scopes;
  /** Of the rules that can match. */
  cascade: Cascade;
  seen: Sightings;
  /** The code points that the site shows in a font. */
  wantedOf(font: IconFont): number[];
  /** Where each of a font's icons is used. */
  usesOf(font: IconFont): Pick<Sighting, 'places'>[];
}

/**
 * A font is `likely` if any file has the classes that set it. It is `sure` if most of the site's
 * ordinary pages have those classes, and one of its icons.
 */
export function downloadedFonts(evidence: Evidence): Record<'likely' | 'sure', Set<IconFont>> {
  const { survey, kept, scopes, cascade, seen, wantedOf, usesOf } = evidence;
  const scripted = familiesSetWithoutRules(evidence);
  const fontsIn = (
    scope: Scope,
    all: Setting[],
    stands: (token: string) => boolean,
  ): IconFont[] => {
    const settings = all.filter(({ selector }) => selector.needs.every(stands));
    const faces = downloadedFaces(scopes.groups.get(scope) ?? [], settings, scripted, wantedOf);
    return faces.map(({ font }) => font);
  };
  const isInScope = (scope: Scope, token: string): boolean => {
    const own = seen.of('fontClass').get(token)?.scopes;
    if (!own) return false;
    return scope === scopes.everyFont || own.has(scope) || own.has(scopes.everyFont);
  };
  const likely = [...scopes.groups.keys()].flatMap((scope) =>
    fontsIn(scope, cascade.settings, (token) => kept.tokens.has(token) || isInScope(scope, token)),
  );

  const [usual, pageCount = 0] = usualScope(survey, scopes) ?? [];
  const areInMostPages = (found: Pick<Sighting, 'places'>[]): boolean => {
    const written = found.flatMap(({ places }) => places).filter(({ isGuess }) => !isGuess);
    const files = new Set(written.map(({ file }) => file));
    const pages = [...files].filter((file) => scopes.ofFile(file) === usual);
    // Past the last place that was recorded, more pages may have it.
    const isComplete = found.every(({ places }) => places.length < MAX_PLACES);
    return pages.length > (isComplete ? pageCount / 2 : 0);
  };
  const isCommon = (token: string): boolean =>
    areInMostPages([seen.of('fontClass').get(token) ?? { places: [] }]);
  const settled = uncontested(cascade.settings);
  const sure =
    usual && fontsIn(usual, settled, isCommon).filter((font) => areInMostPages(usesOf(font)));
  return { likely: new Set(likely), sure: new Set(sure) };
}

/** Without the selectors to which rules give different families, as where a theme overrides a vendor's. */
function uncontested(settings: Setting[]): Setting[] {
  const choices = new Map<string, Set<string>>();
  for (const { selector, families } of settings)
    if (families.length > 0) ensure(choices, selector.text, () => new Set()).add(families.join());
  return settings.filter(({ selector }) => (choices.get(selector.text)?.size ?? 0) < 2);
}

/** The fonts that the most pages link, and the number of those pages. */
function usualScope({ pages }: Survey, scopes: Scopes): [Scope, number] | undefined {
  const counts = new Map<Scope, number>();
  for (const path of pages.keys()) {
    const scope = scopes.ofFile(path);
    if (scope !== scopes.everyFont) counts.set(scope, (counts.get(scope) ?? 0) + 1);
  }
  return [...counts].toSorted((a, b) => b[1] - a[1]).at(0);
}

/** The families that no rule sets, and that a script or a template names. */
function familiesSetWithoutRules({ survey, faces, scanned }: Evidence): Set<string> {
  const byRules = new Set(survey.sets.all.settings.flatMap(({ families }) => families));
  // Each family once, though every page's <style> may declare it.
  const families = new Set(faces.icons.map(({ face }) => face.family));
  const unset = [...families].filter((one) => !byRules.has(one));
  const named = new Set<string>();
  if (unset.length === 0) return named;
  const ownTexts = survey.site.texts((path) => isScriptPath(path) || survey.pages.has(path));
  for (const texts of [ownTexts, scanned.filter(({ path }) => !isStylesheetPath(path))])
    for (const { text } of texts) {
      const searched = text.replace(/@font-face\s*\{[^}]{0,2000}/g, '').toLowerCase();
      for (const family of unset) if (isNamedIn(searched, family)) named.add(family);
    }
  return named;
}

/** As a string of its own, or after the colon of a declaration. */
function isNamedIn(text: string, family: string): boolean {
  return ['"', "'", '`', 'family:', 'family: '].some((start) => text.includes(start + family));
}

function weightsOf({ face }: IconFace): number[] {
  const weights = weightsIn(partsOf(descriptorOf(face, 'font-weight')?.value ?? ''));
  return weights.length > 0 ? weights : [400];
}

/**
 * The faces that a browser would download for these code points. For each family and weight that
 * rules set, that is the face of the nearest weight, preferring the last declared.
 */
function downloadedFaces(
  faces: IconFace[],
  settings: Setting[],
  scripted: ReadonlySet<string>,
  wantedOf: (font: IconFont) => number[],
): IconFace[] {
  return [...new Set(faces.map(({ face }) => face.family))].flatMap((family) => {
    const familySettings = settings.filter(({ families }) => families.includes(family));
    const classes = new Set(familySettings.flatMap(({ selector }) => selector.subject));
    const usedWeights = settings
      .filter(
        (one) =>
          one.families.includes(family) ||
          (one.families.length === 0 && one.selector.subject.some((token) => classes.has(token))),
      )
      .flatMap(({ weights }) => weights);
    const members = faces.filter(({ face }) => face.family === family);
    const isSet = familySettings.length > 0 || scripted.has(family);
    const weights = isSet && usedWeights.length === 0 ? [400] : usedWeights;
    return [...new Set(weights)].flatMap((weight) => {
      const distance = (face: IconFace): number =>
        Math.max(0, Math.min(...weightsOf(face)) - weight, weight - Math.max(...weightsOf(face)));
      const nearest = Math.min(...members.map(distance));
      const drawn = new Set<number>();
      return members.toReversed().filter((face) => {
        if (distance(face) > nearest) return false;
        const before = drawn.size;
        for (const codePoint of wantedOf(face.font).filter(coverageOf(face.face)))
          drawn.add(codePoint);
        return drawn.size > before;
      });
    });
  });
}
