// Reads each text file of a site, and records where known words occur and which files list icons.
import type { IconSets } from '../css/icon-sets.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import { isScriptPath } from '../file-kinds.ts';
import { mentionsOf, identifyingPart } from '../mentions.ts';
import type { Survey } from '../survey.ts';
import { applyEdits } from '../../base/text/edits.ts';
import { SourceText, type NamedText } from '../../base/text/source-text.ts';
import { unescaped } from '../../base/text/tokens.ts';
import { builtWithin, splitStemsIn } from './built-names.ts';
import { savedIcons } from './keep.ts';
import { markedNames, namesAmong } from './likely-names.ts';
import { ListFinder, type List } from './lists.ts';
import { Sightings, type Scope } from './sightings.ts';
import { folded, type Vocabulary } from './vocabulary.ts';
import type { Word } from './word-reader.ts';
import { wordsIn } from './words.ts';

export interface Reading {
  survey: Survey;
  sets: IconSets;
  fonts: IconFont[];
  vocabulary: Vocabulary;
  /** Texts from elsewhere that use icons too, such as a server's templates. */
  scanned: NamedText[];
  scopeOf(path: string): Scope;
  /** The paths in `scanned` that are a bundler's output, and so hold libraries too. */
  compiled: ReadonlySet<string>;
  isExcluded(path: string): boolean;
  /** Whether a file of the site is an icon package's own, so that only its ligatures count. */
  isVendors(path: string): boolean;
  /** Whether an icon that a class names still draws if the subset lacks it. */
  missedClassDraws: boolean;
}

export interface ListedFile {
  path: string;
  /** The distinct words in the file's lists. */
  names: Set<string>;
  isOfLigatures: boolean;
  /** Whether the file is a page, or a page or script refers to it. */
  isLoaded: boolean;
  /** Whether the list's icons are kept in the subset anyway. */
  counts: boolean;
}

/** Code and markup put names in quotes or tags. In other files any word may be one. */
const QUOTES_ITS_NAMES =
  /\.([cm]?[jt]sx?|\w*json\w?|[sx]?html?|s?[ac]ss|less|svg|xml|rsc|data|php|erb|vue|svelte|astro)$/i;

const NOT_PLAIN_CSS = /\{[{%]|<[?%]|@include\s/;
/** An SVG font has a `<glyph>` for every icon, and these are not uses. */
const GLYPH = /<glyph\s[^<>]*/g;

const blanked = (text: string): string => text.replace(/[^\n]+/g, '');

const isOfLigatures = ({ words }: List): boolean => words.some(({ kind }) => kind === 'ligature');

export function readTexts(reading: Reading): { seen: Sightings; lists: ListedFile[] } {
  const { survey, sets, fonts, vocabulary, scanned, scopeOf, isExcluded, missedClassDraws } =
    reading;
  const seen = new Sightings();
  const finder = new ListFinder(sets, fonts, vocabulary);
  const everyFont = new Set(fonts);
  const isPage = (path: string): boolean => Boolean(survey.pages.get(path)?.isWhole);
  const pages = [...survey.pages.keys()].filter(isPage).length;
  // A stem with a separate dash is a guess that can keep most of a font, and unused vendor scripts
  // contain such stems. So in a site with pages, it counts only in a script that another file
  // names.
  const scriptsWithSplitStems = new Set<string>();
  const referencedScripts = new Set<string>();

  const read = ({ path, text }: NamedText, isSiteFile: boolean) => {
    const page = isSiteFile ? survey.pages.get(path) : undefined;
    // Blank each `<style>` that is plain CSS, because it has already been read as a stylesheet.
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
    const splitStems = missedClassDraws ? [] : splitStemsIn(source.text, vocabulary);
    const needsReference =
      splitStems.length > 0 &&
      isSiteFile &&
      isScriptPath(path) &&
      pages > 0 &&
      !referencedScripts.has(path);
    if (needsReference) scriptsWithSplitStems.add(path);
    const written = wordsIn(source.text, vocabulary, isProse).concat(
      needsReference ? [] : splitStems,
    );
    const words =
      isSiteFile && reading.isVendors(path)
        ? written.filter(({ kind }) => kind === 'ligature')
        : written.concat(builtWithin(written, vocabulary));
    const scope = isSiteFile ? scopeOf(path) : everyFont;
    const record = (found: Word[]): void => {
      for (const one of found.toSorted((a, b) => a.offset - b.offset)) {
        const { kind, word, offset, owner, isGuess } = one;
        seen.add(kind, owner ? `${owner} ${word}` : word, scope, () =>
          isGuess ? { ...source.placeAt(offset), isGuess } : source.placeAt(offset),
        );
      }
    };
    const mayBeLibrary = isSiteFile
      ? !page && !survey.isProgram(path)
      : reading.compiled.has(path) || /(^|\/)node_modules\//.test(path);
    const recordLikely = (found: Word[]): void => {
      const names = vocabulary.ligatures.size > 0 ? namesAmong(found) : [];
      for (const { word, offset } of mayBeLibrary ? markedNames(names, source.text) : names)
        seen.add('likely', folded(word), scope, () => source.placeAt(offset));
    };
    return { words, lists: finder.in(words, Boolean(page?.isWhole)), record, recordLikely };
  };

  /** The files with lists. To save memory, they are read again later instead of being kept. */
  const filesWithLists: { path: string; scannedFile?: NamedText }[] = [];
  const scanFile = (file: NamedText, isSiteFile: boolean): void => {
    if (isExcluded(file.path) || (!isSiteFile && savedIcons(file.text))) return;
    const { words, lists, record, recordLikely } = read(file, isSiteFile);
    const listed = new Set(lists.flatMap((list) => list.words));
    const unlisted = words.filter((word) => !listed.has(word));
    recordLikely(unlisted);
    if (lists.length === 0) return record(words);
    // A file with a list is also no evidence of which font styles visitors see.
    record(unlisted.filter(({ kind }) => kind !== 'fontClass'));
    if (
      isSiteFile &&
      referencedScripts.has(file.path) &&
      filesWithLists.some(({ path }) => path === file.path)
    )
      return;
    if (!isSiteFile || !scanned.some(({ text }) => text === file.text))
      filesWithLists.push({ path: file.path, scannedFile: isSiteFile ? undefined : file });
  };
  const isRead = (path: string): boolean => survey.pages.has(path) || !survey.isStylesheet(path);
  for (const file of survey.site.texts(isRead, 'Finding icons')) scanFile(file, true);
  for (const file of scanned) scanFile(file, false);

  const galleries = filesWithLists.filter(
    ({ path, scannedFile }) => !scannedFile && isPage(path),
  ).length;
  // If most pages are galleries, their icons are the site's ordinary content and must be kept.
  const areGalleriesRare = 2 * galleries <= pages && pages > 1;
  const mentions = mentionsOf(
    filesWithLists
      .flatMap(({ path, scannedFile }) => (scannedFile || isPage(path) ? [] : path))
      .concat([...scriptsWithSplitStems])
      .map(identifyingPart),
    survey.site.texts((path) => survey.pages.has(path) || isScriptPath(path)),
    scanned,
  );
  const isNamed = (path: string): boolean =>
    (mentions.get(identifyingPart(path)) ?? []).some((other) => other !== path);
  for (const path of [...scriptsWithSplitStems].filter(isNamed)) {
    referencedScripts.add(path);
    scanFile({ path, text: survey.site.text(path) }, true);
  }

  const files = filesWithLists.flatMap(({ path, scannedFile }): ListedFile[] => {
    const { words, lists, record, recordLikely } = read(
      scannedFile ?? { path, text: survey.site.text(path) },
      !scannedFile,
    );
    const isGallery = !scannedFile && isPage(path);
    const isLoaded = Boolean(scannedFile) || isGallery || isNamed(path);
    const isContent = (list: List): boolean =>
      isLoaded && (list.isShort || (isGallery && !areGalleriesRare));
    // A list of ligatures counts even under the guard, because its script may not run.
    const counts = (list: List): boolean =>
      isContent(list) || (isLoaded && (isOfLigatures(list) || !missedClassDraws));
    recordLikely(lists.filter(isContent).flatMap((list) => list.words));
    const counted = lists.filter(counts);
    if (counted.length > 0)
      record([
        ...counted.flatMap((list) => list.words),
        ...words.filter(({ kind }) => kind === 'fontClass'),
      ]);
    return lists
      .filter((list) => !isContent(list))
      .map((list) => ({
        path,
        names: structuredClone(new Set(list.words.map(({ word }) => word))),
        isOfLigatures: isOfLigatures(list),
        isLoaded,
        counts: counts(list),
      }));
  });
  return { seen, lists: files };
}
