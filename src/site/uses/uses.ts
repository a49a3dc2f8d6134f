// In: a surveyed site and its icon fonts. Out: the characters and ligatures that each font must keep,
// each with the places that use it.
import { cascadeOf, isSymbol, type Cascade, type Setting, type Shown } from '../css/cascade.ts';
import type { Faces } from '../fonts/find-faces.ts';
import { ligaturesWithin, spellingOf, type IconFont } from '../fonts/icon-font.ts';
import type { Survey } from '../survey.ts';
import { codePointsOf, isOneCharacter } from '../../base/text/code-points.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { vendorFiles } from '../vendor-copies.ts';
import { addBuiltLigatures, addLabelledClasses, addPossibleClasses } from './built-names.ts';
import { downloadedFonts } from './estimate.ts';
import type { Kept } from './keep.ts';
import { hidesNamesFromGuard, unlikelyAmong } from './likely-names.ts';
import { stillDraws, type MissPolicy, type OnMiss } from './on-miss.ts';
import { readTexts, type ListedFile } from './read-texts.ts';
import { Scopes } from './scopes.ts';
import { canMean, MAX_PLACES, type Sighting, type Sightings } from './sightings.ts';
import { isTyped } from './typed-names.ts';
import { Vocabulary } from './vocabulary.ts';

export interface Use {
  /** The class that shows the icon, if there is one. */
  className?: string;
  /** The first places that use the icon. Empty if only the `keep` option names it. */
  places: Sighting['places'];
  /** What keeps the icon even if every file that names it is excluded. */
  keptBy?: 'keep' | 'rule' | 'letter';
}

export interface FontUses {
  /** By character or ligature. */
  texts: Map<string, Use>;
  /** The ligatures in `texts` that the guard's lean subset leaves out. */
  unlikely: Set<string>;
  /** Words of the markup that are no ligature, and draw one that they contain. */
  misspelt: Set<string>;
  /** The subset has all the font's letters, so that no other ligature can be drawn. */
  isUsedAsLigature: boolean;
  onMiss: OnMiss;
  /** Whether a rule that can match sets the font's family. */
  isSet: boolean;
  /** An estimate of whether visitors download the font. */
  isDownloaded: boolean;
  /** Whether the markup of most ordinary pages asks for it. */
  isSurelyDownloaded: boolean;
}

export interface Uses {
  fonts: Map<IconFont, FontUses>;
  policy: MissPolicy;
  /** With `prune`: the icon classes that nothing names. */
  unused: Set<string>;
  /** Every private-use character that is shown, in whichever font. */
  symbols: Set<number>;
  lists: ListedFile[];
  /** Every known word of the texts. */
  seen: Sightings;
  /** Whether a file or the user's list names a class. */
  isUsed(token: string): boolean;
  /** The families that rules which can match set. */
  families: Set<string>;
}

export interface UsesRequest {
  survey: Survey;
  faces: Faces;
  scanned: NamedText[];
  /** The paths in `scanned` that are a bundler's output. */
  compiled?: ReadonlySet<string>;
  kept: Kept;
  policy: MissPolicy;
  isExcluded?(path: string): boolean;
}

/** No missed icon can fall back, so every doubt must keep the icon. */
const isFinal = (policy: MissPolicy): boolean => policy.byClass === 'blank';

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

function addText(uses: Uses, font: IconFont, text: string, found: Use): void {
  const names = [text, ...text.split(/\s+/)].flatMap((word) => spellingOf(font, word) ?? []);
  const characters = [...text].filter(
    (one) => one !== ' ' && font.inventory.glyphs.has(codePointsOf(one)[0]),
  );
  const { texts } = uses.fonts.get(font) as FontUses;
  for (const part of names.length > 0 ? names : characters) {
    const use = ensure(texts, part, (): Use => ({ places: [] }));
    use.className ??= found.className;
    use.keptBy ??= found.keptBy;
    use.places = [...new Set([...use.places, ...found.places])].slice(0, MAX_PLACES);
  }
}

function fontsOfFamilies({ icons }: Faces, families: string[]): IconFont[] {
  return icons.filter(({ face }) => families.includes(face.family)).map(({ font }) => font);
}

function addShownByRules(
  uses: Uses,
  { survey, faces, kept, policy }: UsesRequest,
  { shown }: Cascade,
  scopes: Scopes,
): void {
  const { sets } = survey;
  const keepsDoubtful = isFinal(policy);
  const all = [...uses.fonts.keys()];
  const meantBy = ({ text, selector, families, isStored }: Shown): IconFont[] => {
    const named = fontsOfFamilies(faces, families);
    // In `html { font-family: serif; --bell: "\f0f3" }`, the family is not that of the string.
    if (named.length > 0 || (families.length > 0 && !isStored)) return named;
    const set = sets.setOf(sets.nameOf(selector));
    const claims = sets.familiesOf(selector).filter((family) => faces.otherFamilies.has(family));
    const claimed = fontsOfFamilies(faces, sets.familiesOf(selector));
    // A large font may happen to have every code point of another font's set.
    const owners = all.filter(
      (font) =>
        set &&
        (claimed.length > 0 && !keepsDoubtful ? font.sets[0] === set : font.sets.includes(set)),
    );
    if (owners.length > 0 || (claims.length + claimed.length > 0 && !keepsDoubtful))
      return [...owners, ...claimed];
    return keepsDoubtful || isSymbol(text) ? all : all.filter((font) => spellingOf(font, text));
  };
  for (const one of shown) {
    const className = sets.nameOf(one.selector);
    const sighting = uses.seen.of('token').get(className ?? '');
    const isKept = kept.tokens.has(className ?? '');
    const byRule = sighting ? undefined : 'rule';
    const keptBy = isKept ? 'keep' : byRule;
    const canShow = (font: IconFont): boolean =>
      keepsDoubtful ||
      spellingOf(font, one.text) !== undefined ||
      (scopes.ofRule(one.rule).has(font) && (isKept || !sighting || canMean(sighting, font)));
    for (const font of new Set(meantBy(one).filter(canShow))) {
      const places = sighting?.places ?? (isKept ? [] : [survey.placeOf(one.rule)]);
      addText(uses, font, one.text, { className, places, keptBy });
    }
    if (isSymbol(one.text)) uses.symbols.add(codePointsOf(one.text)[0]);
  }
}

/** The texts of elements that a rule gives an icon font, and the attributes that a rule shows. */
function addShownByElements(
  uses: Uses,
  { faces }: UsesRequest,
  { settings, attributes }: Cascade,
): void {
  const setBy = (some: Setting[]): IconFont[] =>
    fontsOfFamilies(faces, [...new Set(some.flatMap(({ families }) => families))]);
  const ofText = (name: string): IconFont[] =>
    setBy(settings.filter(({ selector }) => !selector.isPseudo && selector.key === name));
  // Another class of the element may set the family. For a single character, a tag's rule counts too.
  const ofAttribute = (name: string, isSign: boolean): IconFont[] =>
    attributes.flatMap(({ text, selector: { subject, text: written } }) => {
      const mayJoin = ({ selector: other }: Setting): boolean =>
        other.subject.length > 0
          ? other.subject.every((token) => subject.includes(token))
          : other.text === written || (other.isPseudo && isSign);
      return text === name ? setBy(settings.filter(mayJoin)) : [];
    });
  const known = new Map<string, IconFont[]>();
  for (const kind of ['text', 'attribute'] as const)
    for (const [word, sighting] of uses.seen.of(kind)) {
      const [name] = word.split(' ');
      const text = word.slice(name.length + 1);
      const isSign = isOneCharacter(text);
      const fonts = ensure(known, `${kind} ${name} ${isSign}`, () =>
        kind === 'text' ? ofText(name) : ofAttribute(name, isSign),
      );
      for (const font of fonts.filter((one) => canMean(sighting, one))) {
        addText(uses, font, text, sighting);
        addMisspelt(uses, font, text, sighting);
      }
    }
}

function addMisspelt(uses: Uses, font: IconFont, text: string, found: Use): void {
  for (const word of text.split(/\s+/))
    for (const name of ligaturesWithin(font, word)) {
      addText(uses, font, name, found);
      uses.fonts.get(font)?.misspelt.add(word);
    }
}

/** Characters that stand in pages and scripts, with no rule to say which font they are for. */
function addLooseCharacters(uses: Uses, font: IconFont): void {
  const { seen, symbols } = uses;
  const keepsDoubtful = isFinal(uses.policy);
  for (const [text, sighting] of [
    ...seen.of('character'),
    ...(keepsDoubtful ? seen.of('number') : []),
  ]) {
    symbols.add(codePointsOf(text)[0]);
    const isLikely = /\p{Co}/u.test(text) || (isSymbol(text) && !/\p{Emoji}/u.test(text));
    if ((keepsDoubtful || font.hasIconsOnLetters || isLikely) && canMean(sighting, font))
      addText(uses, font, text, sighting);
  }
  // A script may show any of the font's letters.
  for (const codePoint of keepsDoubtful && font.hasIconsOnLetters ? font.icons : [])
    if (codePoint < 0x80)
      addText(uses, font, String.fromCodePoint(codePoint), { places: [], keptBy: 'letter' });
}

/** Keeps ligatures generously, because a missed ligature has no fallback. */
function addLigatures(uses: Uses, font: IconFont, { ligatures }: Vocabulary, survey: Survey): void {
  for (const [name, sighting] of uses.seen.of('ligature'))
    for (const [owner, spelling] of ligatures.get(name) ?? [])
      if (owner === font) addText(uses, font, spelling, sighting);
  const { texts } = uses.fonts.get(font) as FontUses;
  // A class of the app's own that no file names would show letters, where a code point falls back.
  for (const { text, rule } of survey.sets.all.shown) {
    const spelling = spellingOf(font, text);
    if (spelling && !texts.has(spelling))
      addText(uses, font, text, { places: [survey.placeOf(rule)], keptBy: 'rule' });
  }
}
