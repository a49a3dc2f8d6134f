// In: every text of a site, one at a time. Out: where each known word stands, and the lists of icons.
import type { IconSets } from '../css/icon-sets.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import { isScriptPath } from '../file-kinds.ts';
import { mentionsOf, tellingPart } from '../mentions.ts';
import type { Survey } from '../survey.ts';
import { applyEdits } from '../../base/text/edits.ts';
import { SourceText, type NamedText } from '../../base/text/source-text.ts';
import { unescaped } from '../../base/text/tokens.ts';
import { builtWithin, partedStems } from './built-names.ts';
import { savedIcons } from './keep.ts';
import { ListFinder, type List } from './lists.ts';
import { Sightings, type Scope } from './sightings.ts';
import type { Vocabulary } from './vocabulary.ts';
import { wordsIn, type Word } from './words.ts';

export interface Reading {
  survey: Survey;
  sets: IconSets;
  fonts: IconFont[];
  vocabulary: Vocabulary;
  /** Texts from elsewhere that use icons too, such as a server's templates. */
  scanned: NamedText[];
  scopeOf(path: string): Scope;
  isExcluded(path: string): boolean;
  /** Whether an icon that was cut still draws, if it is named so. */
  mayMiss(by: 'class' | 'ligature'): boolean;
}

export interface ListedFile {
  path: string;
  /** The different words of its lists. */
  names: Set<string>;
  isOfLigatures: boolean;
  /** It is a page, or a page or a script names it. */
  isLoaded: boolean;
  /** It only has names without their prefix, or numbers, and no file puts a prefix before a name. */
  isInert: boolean;
  /** Its icons are kept all the same. */
  counts: boolean;
}

/** Code and markup put names in quotes or tags. In other files any word may be one. */
const QUOTES_ITS_NAMES =
  /\.([cm]?[jt]sx?|\w*json\w?|[sx]?html?|s?[ac]ss|less|svg|xml|rsc|data|php|erb|vue|svelte|astro)$/i;

const NOT_PLAIN_CSS = /\{[{%]|<[?%]|@include\s/;
/** An SVG font has one for every icon, and shows none. */
const GLYPH = /<glyph\s[^<>]*/g;

const blanked = (text: string): string => text.replace(/[^\n]+/g, '');

const isOfLigatures = ({ words }: List): boolean => words.some(({ kind }) => kind === 'ligature');

const isBare = ({ kind }: Word): boolean => ['piece', 'labelled', 'number'].includes(kind);

export function readTexts(reading: Reading): { seen: Sightings; lists: ListedFile[] } {
  const { survey, sets, fonts, vocabulary, scanned, scopeOf, isExcluded, mayMiss } = reading;
  const seen = new Sightings();
  const finder = new ListFinder(sets, fonts, vocabulary);
  const everyFont = new Set(fonts);
  const isPage = (path: string): boolean => Boolean(survey.pages.get(path)?.isWhole);
  const pages = [...survey.pages.keys()].filter(isPage).length;
  // A parted stem is a guess that can keep most of a font, and a vendor's unused script has one.
  // So in a site with pages it counts only in a script that another file names.
  const doubtful = new Set<string>();
  const trusted = new Set<string>();

  const read = ({ path, text }: NamedText, isOwn: boolean) => {
    const page = isOwn ? survey.pages.get(path) : undefined;
    // Its `<style>`s are read as stylesheets, which is enough where they are plain CSS.
    const styles = (page?.styles ?? []).flatMap((span) => {
      const css = text.slice(span.start, span.end);
      return NOT_PLAIN_CSS.test(css) ? [] : { ...span, text: blanked(css) };
    });
    const source = new SourceText(
      path,
      unescaped(applyEdits(text, styles).replace(GLYPH, blanked)),
    );
    const isData = /\.txt$/i.test(path) && text.includes('":');
    const isProse =
      !(page || isData || QUOTES_ITS_NAMES.test(path)) ||
      path.endsWith('.blade.php') ||
      text.startsWith('---') ||
      /lang=["']pug/.test(text);
    const parted = mayMiss('class') ? [] : partedStems(source.text, vocabulary);
    const isDoubtful =
      parted.length > 0 && isOwn && isScriptPath(path) && pages > 0 && !trusted.has(path);
    if (isDoubtful) doubtful.add(path);
    const written = wordsIn(source.text, vocabulary, isProse).concat(isDoubtful ? [] : parted);
    const words = written.concat(builtWithin(written, vocabulary));
    const scope = isOwn ? scopeOf(path) : everyFont;
    const note = (some: Word[]): void => {
      for (const { kind, word, offset, owner } of some.toSorted((a, b) => a.offset - b.offset))
        seen.add(kind, owner ? `${owner} ${word}` : word, scope, () => source.placeAt(offset));
    };
    return { words, lists: finder.in(words, Boolean(page?.isWhole)), note };
  };

  /** Files with lists are read again if those turn out to count, so that nothing of them is held. */
  const listing: { path: string; given?: NamedText }[] = [];
  const take = (file: NamedText, isOwn: boolean): void => {
    if (isExcluded(file.path) || (!isOwn && savedIcons(file.text))) return;
    const { words, lists, note } = read(file, isOwn);
    if (lists.length === 0) return note(words);
    const listed = new Set(lists.flatMap((list) => list.words));
    // Nor does such a file say which styles visitors see.
    note(words.filter((word) => !listed.has(word) && word.kind !== 'fontClass'));
    if (isOwn && trusted.has(file.path) && listing.some(({ path }) => path === file.path)) return;
    if (!isOwn || !scanned.some(({ text }) => text === file.text))
      listing.push({ path: file.path, given: isOwn ? undefined : file });
  };
  const isRead = (path: string): boolean => survey.pages.has(path) || !survey.isStylesheet(path);
  for (const file of survey.site.texts(isRead, 'Finding icons')) take(file, true);
  for (const file of scanned) take(file, false);

  const galleries = listing.filter(({ path, given }) => !given && isPage(path)).length;
  // Where most pages show that many icons, those are the site.
  const areGalleriesRare = 2 * galleries <= pages && pages > 1;
  const mentions = mentionsOf(
    listing
      .flatMap(({ path, given }) => (given || isPage(path) ? [] : path))
      .concat([...doubtful])
      .map(tellingPart),
    survey.site.texts((path) => survey.pages.has(path) || isScriptPath(path)),
    scanned,
  );
  const isNamed = (path: string): boolean =>
    (mentions.get(tellingPart(path)) ?? []).some((other) => other !== path);
  for (const path of [...doubtful].filter(isNamed)) {
    trusted.add(path);
    take({ path, text: survey.site.text(path) }, true);
  }

  const files = listing.flatMap(({ path, given }): ListedFile[] => {
    const { words, lists, note } = read(given ?? { path, text: survey.site.text(path) }, !given);
    const isGallery = !given && isPage(path);
    const isLoaded = Boolean(given) || isGallery || isNamed(path);
    const counts = (list: List): boolean =>
      isLoaded &&
      (list.isShort ||
        (isGallery && !areGalleriesRare) ||
        !mayMiss(isOfLigatures(list) ? 'ligature' : 'class'));
    const counted = lists.filter(counts);
    if (counted.length > 0)
      note([
        ...counted.flatMap((list) => list.words),
        ...words.filter(({ kind }) => kind === 'fontClass'),
      ]);
    return lists
      .filter((list) => !(isGallery && !areGalleriesRare) && !(list.isShort && counts(list)))
      .map((list) => ({
        path,
        names: structuredClone(new Set(list.words.map(({ word }) => word))),
        isOfLigatures: isOfLigatures(list),
        isLoaded,
        isInert: !isGallery && seen.of('stem').size === 0 && list.words.every(isBare),
        counts: counts(list),
      }));
  });
  return { seen, lists: files };
}
