// In: a surveyed site and its icon fonts. Out: the uses of each font.
import { codePointsOf } from '../../base/text/code-points.ts';
import { cascadeOf } from '../css/cascade.ts';
import { ligaturesWithin, type IconFont } from '../fonts/icon-font.ts';
import { vendorFiles } from '../vendor-copies.ts';
import { addBuiltLigatures, addLabelledClasses, addPossibleClasses } from './built-names.ts';
import { downloadedFonts } from './estimate.ts';
import { hidesNamesFromGuard, unlikelyAmong } from './likely-names.ts';
import { stillDraws } from './on-miss.ts';
import { readTexts } from './read-texts.ts';
import { Scopes } from './scopes.ts';
import {
  addLigatures,
  addLooseCharacters,
  addShownByElements,
  addShownByRules,
  addText,
} from './shown-texts.ts';
import { isTyped } from './typed-names.ts';
import { isFinal, type FontUses, type Use, type Uses, type UsesRequest } from './uses.ts';
import { Vocabulary } from './vocabulary.ts';

export function findUses(request: UsesRequest): Uses {
  const { survey, faces, scanned, kept, policy, isExcluded = () => false } = request;
  const keepsDoubtful = isFinal(policy);
  const { sets } = survey;
  const scopes = new Scopes(survey, faces.icons);
  const fonts = [...scopes.everyFont];
  const vocabulary = new Vocabulary(
    sets,
    fonts,
    new Set(faces.icons.map(({ face }) => face.family)),
  );
  const { seen, lists } = readTexts({
    survey,
    sets,
    fonts,
    vocabulary,
    scanned,
    compiled: request.compiled ?? new Set(),
    isExcluded,
    isVendors: keepsDoubtful ? () => false : vendorFiles(survey, faces),
    scopeOf: (path) => (keepsDoubtful ? scopes.everyFont : scopes.ofFile(path)),
    missedClassDraws: stillDraws(policy.byClass),
  });
  addLabelledClasses(seen, vocabulary);
  if (keepsDoubtful) addPossibleClasses(seen, vocabulary, sets);
  addBuiltLigatures(seen, vocabulary);

  const isUsed = (token: string): boolean => seen.of('token').has(token) || kept.tokens.has(token);
  const iconClasses = keepsDoubtful
    ? fonts.flatMap((font) => font.sets).flatMap((set) => [...set.classes])
    : [];
  const cascade = cascadeOf(survey.rules, isUsed);
  const uses: Uses = {
    fonts: new Map(
      fonts.map((font) => [
        font,
        {
          texts: new Map(),
          unlikely: new Set(),
          misspelt: new Set(),
          isUsedAsLigature: false,
          onMiss: policy.byClass,
          isSet: false,
          isDownloaded: false,
          isSurelyDownloaded: false,
        },
      ]),
    ),
    policy,
    unused: new Set(iconClasses.filter((name) => !isUsed(name))),
    symbols: new Set(),
    lists,
    seen,
    isUsed,
    families: new Set(cascade.settings.flatMap(({ families }) => families)),
  };
  // With no font to fall back on, every rule that stays keeps its glyph.
  const possible = keepsDoubtful
    ? cascadeOf(survey.rules, (token) => !uses.unused.has(token))
    : cascade;
  addShownByRules(uses, request, possible, scopes);
  addShownByElements(uses, request, possible);
  for (const [font, use] of uses.fonts) {
    addLooseCharacters(uses, font);
    for (const text of kept.texts) addText(uses, font, text, { places: [], keptBy: 'keep' });
    use.isUsedAsLigature =
      font.ligatures.size > 0 && (keepsDoubtful || isTyped(font, [...use.texts.keys()], seen));
    if (!use.isUsedAsLigature) continue;
    use.onMiss = policy.byLigature(font);
    addLigatures(uses, font, vocabulary, survey);
    const byRules = [...sets.all.shown, ...possible.shown].map(({ text }) => text);
    const within = [...use.misspelt].flatMap((word) => ligaturesWithin(font, word));
    const certain = [...kept.texts, ...byRules, ...within];
    if (!hidesNamesFromGuard(font, possible, lists))
      use.unlikely = unlikelyAmong(use.texts.keys(), font, seen, certain);
  }

  for (const { font, face } of faces.icons)
    (uses.fonts.get(font) as FontUses).isSet ||= uses.families.has(face.family);
  const wantedOf = (font: IconFont): number[] => {
    const { texts, isUsedAsLigature } = uses.fonts.get(font) as FontUses;
    return codePointsOf([...texts.keys(), ...(isUsedAsLigature ? font.letters : [])].join(''));
  };
  const usesOf = (font: IconFont): Use[] => [...(uses.fonts.get(font) as FontUses).texts.values()];
  const { likely, sure } = downloadedFonts({ ...request, scopes, cascade, seen, wantedOf, usesOf });
  for (const [font, use] of uses.fonts) {
    use.isDownloaded = likely.has(font);
    use.isSurelyDownloaded = sure.has(font);
  }
  return uses;
}
