import type { IconFont } from '../fonts/icon-font.ts';
import type { Place } from '../../base/text/source-text.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { WordKind } from './word-reader.ts';

/** The fonts that a file's words can refer to. */
export type Scope = ReadonlySet<IconFont>;

export interface UsePlace extends Place {
  /** The line has only a part of the name, which a script may join to another part. */
  isGuess?: boolean;
}

export interface Sighting {
  /** The first `MAX_PLACES` places where the word occurs. */
  places: UsePlace[];
  scopes: Set<Scope>;
}

/** Enough to say why an icon is kept, and few enough that memory does not grow with the site. */
export const MAX_PLACES = 100;

/** Where each known word was seen. Nothing else is kept of a file after it is read. */
export class Sightings {
  private readonly byKind = new Map<WordKind, Map<string, Sighting>>();

  of(kind: WordKind): Map<string, Sighting> {
    return ensure(this.byKind, kind, () => new Map());
  }

  add(kind: WordKind, word: string, scope: Scope, placeOf: () => UsePlace): void {
    const { places, scopes } = this.sightingOf(kind, word);
    scopes.add(scope);
    if (places.length >= MAX_PLACES) return;
    const place = placeOf();
    const last = places.at(-1);
    if (place.file !== last?.file || place.line !== last.line) places.push(place);
  }

  /** Records a word that is assembled from another word, with that word's places. */
  derive(kind: WordKind, word: string, from: Sighting): void {
    const { places, scopes } = this.sightingOf(kind, word);
    for (const scope of from.scopes) scopes.add(scope);
    for (const { file, line } of from.places.slice(0, MAX_PLACES - places.length))
      places.push({ file, line, isGuess: true });
  }

  private sightingOf(kind: WordKind, word: string): Sighting {
    const all = this.of(kind);
    // A copy: in V8, a slice of a text keeps the whole text in memory.
    if (!all.has(word)) all.set(structuredClone(word), { places: [], scopes: new Set() });
    return all.get(word) as Sighting;
  }
}

export function canMean({ scopes }: Sighting, font: IconFont): boolean {
  return [...scopes].some((scope) => scope.has(font));
}
