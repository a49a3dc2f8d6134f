// Names that a script or a template puts together, as in `'fa-' + name` or `name + '-fill'`.
import type { IconSets } from '../css/icon-sets.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Sightings } from './sightings.ts';
import type { Vocabulary } from './vocabulary.ts';
import type { Word } from './word-reader.ts';

/** A stem with at most this many completions, such as `fa-battery-${level}`, keeps them all. */
const MAX_COMPLETIONS = 12;

const hasSeparator = (stem: string, piece: string): boolean =>
  /[_-]$/.test(stem) || /^[_-]/.test(piece);

const JOINED_PREFIX = /\[\s*["'`]([a-z]+)["'`]\s*,[^\]]{0,200}\]\s*\.join\(["'`]-/g;
const DASH_BETWEEN = /\}-[$#]?\{|[+~.]\s*["']-["']\s*[+~.]|["']-["']\)\.concat/;
const ASSIGNED_PREFIX = /[=:]\s*(?<!(?:class|className|lang)["']?[=:]\s*)["'`]([a-z]{2,12})["'`]/g;

/**
 * Finds stems whose dash is written separately, as in `['fa', name].join('-')` and
 * `${prefix}-${name}`.
 */
export function splitStemsIn(text: string, vocabulary: Vocabulary): Word[] {
  const matches = [
    ...(text.includes('.join(') ? text.matchAll(JOINED_PREFIX) : []),
    ...(DASH_BETWEEN.test(text) ? text.matchAll(ASSIGNED_PREFIX) : []),
  ];
  return matches
    .map(({ 1: prefix, index }): Word => ({ kind: 'stem', word: `${prefix}-`, offset: index }))
    .filter(({ word }) => vocabulary.startingWith(word).length > 0);
}

/** The classes formed by joining a file's stems with strings in the same file. */
export function builtWithin(words: Word[], vocabulary: Vocabulary): Word[] {
  const stems = new Set(words.filter(({ kind }) => kind === 'stem').map(({ word }) => word));
  if (stems.size === 0) return [];
  const pieces = new Map<string, Word[]>();
  for (const word of words)
    if (word.kind === 'piece') ensure(pieces, word.word, () => []).push(word);
  const endingsOf = (stem: string): string[] => {
    const classes = vocabulary.startingWith(stem);
    // A ligature's stem has no classes to complete it, so try every piece.
    if (classes.length === 0) return [...pieces.keys()];
    return classes.map((name) => name.slice(stem.length)).filter((rest) => pieces.has(rest));
  };
  return [...stems].flatMap((stem) =>
    endingsOf(stem)
      .filter((piece) => hasSeparator(stem, piece) && vocabulary.tokens.has(stem + piece))
      .flatMap((piece) =>
        (pieces.get(piece) ?? []).map(({ offset }): Word => ({
          kind: 'token',
          word: stem + piece,
          offset,
          isGuess: true,
        })),
      ),
  );
}

/** Adds the classes formed by a stem in one file and a labelled string, as in `icon: 'user'`, in any. */
export function addLabelledClasses(seen: Sightings, vocabulary: Vocabulary): void {
  for (const stem of seen.of('stem').keys())
    for (const name of vocabulary.startingWith(stem)) {
      const rest = name.slice(stem.length);
      const piece = seen.of('labelled').get(rest);
      if (piece && hasSeparator(stem, rest)) seen.derive('token', name, piece);
    }
}

/**
 * Adds every other class that the site's stems and strings could form. That may keep a third of a font
 * for one `'fa-' + name` in a library, so it is only for a font with no fallback.
 */
export function addPossibleClasses(seen: Sightings, vocabulary: Vocabulary, sets: IconSets): void {
  const pieces = seen.of('piece');
  for (const [stem, sighting] of seen.of('stem')) {
    const candidates = vocabulary.startingWith(stem);
    const isFew = /[_-]$/.test(stem) && candidates.length <= MAX_COMPLETIONS;
    for (const name of candidates) {
      const rest = name.slice(stem.length);
      if (seen.of('labelled').has(rest) && hasSeparator(stem, rest)) continue;
      // As in `'fa-' + name + '-o'`.
      const dash = rest.lastIndexOf('-');
      const hasEnding = dash > 0 && pieces.has(rest.slice(dash));
      const piece = pieces.get(rest) ?? (hasEnding ? pieces.get(rest.slice(0, dash)) : undefined);
      const from = piece && hasSeparator(stem, rest) ? piece : isFew && sighting;
      if (from) seen.derive('token', name, from);
    }
  }
  const icons = [...seen.of('token')].filter(([name]) => sets.setOf(name));
  for (const ending of pieces.keys()) {
    if (!ending.startsWith('-')) continue;
    for (const [name, sighting] of icons)
      if (sets.setOf(name + ending)) seen.derive('token', name + ending, sighting);
  }
}

export function addBuiltLigatures(seen: Sightings, { ligatures }: Vocabulary): void {
  const names = [...seen.of('ligature')];
  for (const piece of seen.of('piece').keys()) {
    if (!/^[_-]/.test(piece)) continue;
    for (const [name, sighting] of names) {
      const built = name + piece.replaceAll('-', '_');
      if (ligatures.has(built)) seen.derive('ligature', built, sighting);
    }
  }
  for (const [stem, sighting] of seen.of('stem')) {
    if (!stem.endsWith('_')) continue;
    for (const name of ligatures.keys())
      if (name.startsWith(stem)) seen.derive('ligature', name, sighting);
  }
}
