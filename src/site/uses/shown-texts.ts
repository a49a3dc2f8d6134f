// Gives each text that a rule, an element or a script shows to the fonts that may draw it.
import { codePointsOf, isOneCharacter } from '../../base/text/code-points.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { isSymbol, type Cascade, type Setting, type Shown } from '../css/cascade.ts';
import type { Faces } from '../fonts/find-faces.ts';
import { ligaturesWithin, spellingOf, type IconFont } from '../fonts/icon-font.ts';
import type { Survey } from '../survey.ts';
import type { Scopes } from './scopes.ts';
import { canMean, MAX_PLACES } from './sightings.ts';
import { isFinal, type FontUses, type Use, type Uses, type UsesRequest } from './uses.ts';
import type { Vocabulary } from './vocabulary.ts';

export function addText(uses: Uses, font: IconFont, text: string, found: Use): void {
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

export function addShownByRules(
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
export function addShownByElements(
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
export function addLooseCharacters(uses: Uses, font: IconFont): void {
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
export function addLigatures(
  uses: Uses,
  font: IconFont,
  { ligatures }: Vocabulary,
  survey: Survey,
): void {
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
