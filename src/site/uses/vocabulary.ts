import type { IconSets } from '../css/icon-sets.ts';
import { prefixOf } from '../css/selectors.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import { ensure } from '../../base/timing/compute-once.ts';

/**
 * A Bloom filter with one bit per hash, small enough for the processor's cache. It may give false
 * positives.
 */
class BloomFilter {
  private readonly bits = new Int32Array(1 << 15);

  add(hash: number): void {
    this.bits[(hash >>> 5) & 0x7fff] |= 1 << hash;
  }

  has(hash: number): boolean {
    return (this.bits[(hash >>> 5) & 0x7fff] & (1 << hash)) !== 0;
  }
}

/** Adds one character to a rolling hash, for the filters. */
export const hashed = (hash: number, code: number): number => (Math.imul(hash, 31) + code) | 0;

/** Adds one character to a hash that ignores case, dashes, underscores and non-ASCII characters. */
export const looseHashStep = (hash: number, code: number): number =>
  code === 0x2d || code === 0x5f || code > 0x7f ? hash : hashed(hash, code | 0x20);

function hashOf(word: string, step: typeof hashed): number {
  let hash = 0;
  for (let at = 0; at < word.length; at++) hash = step(hash, word.charCodeAt(at));
  return hash;
}

/** Normalises a ligature name: `arrowBack`, `arrow-back` and `Arrow_Back` become `arrow_back`. */
export function folded(name: string): string {
  return /[A-Z-]/.test(name) ? name.replace(/-|(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase() : name;
}

/**
 * The words that mean something to a site's stylesheets and icon fonts. Other words are ignored.
 */
export class Vocabulary {
  /** The tokens that selectors require, and the names of custom properties and font axes. */
  readonly tokens = new Set<string>();
  /** The tokens whose rules set a font family or weight. */
  readonly fontClasses = new Set<string>();
  /** The classes that give an element's own text an icon font. */
  readonly textClasses = new Set<string>();
  /** The attributes whose values a rule shows. */
  readonly attributes = new Set<string>();
  /** The ends and middles of classes: `half`, `-half`, `star-half` and `star` of `bi-star-half`. */
  readonly pieces = new Set<string>();
  /** Maps a normalised ligature name to the fonts that have it, each with its exact spelling. */
  readonly ligatures = new Map<string, [font: IconFont, spelling: string][]>();
  /** A fast first check for tokens, attributes, and ligatures that contain an underscore. */
  readonly wordFilter = new BloomFilter();
  /** A fast first check for pieces and ligatures, ignoring case and separators. */
  readonly nameFilter = new BloomFilter();
  private readonly byPrefix = new Map<string, string[]>();
  private readonly byStem = new Map<string, string[]>();

  constructor(sets: IconSets, fonts: IconFont[], families: ReadonlySet<string>) {
    const { shown, settings, attributes, properties, relays } = sets.all;
    const axes = fonts.flatMap(({ inventory }) => Object.keys(inventory.axes));
    for (const token of [...properties, ...axes]) this.tokens.add(token);
    for (const { selector } of [...shown, ...settings, ...attributes])
      for (const token of selector.needs) this.tokens.add(token);
    for (const { needs } of relays) for (const token of needs) this.tokens.add(token);
    for (const { text } of attributes) this.attributes.add(text);
    for (const { selector, families: own } of settings) {
      for (const token of selector.needs) this.fontClasses.add(token);
      if (selector.key && !selector.isPseudo && own.some((family) => families.has(family)))
        this.textClasses.add(selector.key);
    }
    for (const token of this.tokens) {
      if (!prefixOf(token) || !sets.byPrefix.has(prefixOf(token))) continue;
      ensure(this.byPrefix, prefixOf(token), () => []).push(token);
      const last = token.lastIndexOf('-');
      for (const { index } of token.matchAll(/[_-]/g)) {
        this.pieces.add(token.slice(index)).add(token.slice(index + 1));
        if (index + 1 < last) this.pieces.add(token.slice(index + 1, last));
      }
    }
    for (const font of fonts)
      for (const spelling of font.ligatures) {
        ensure(this.ligatures, folded(spelling), () => []).push([font, spelling]);
        for (const { index } of spelling.matchAll(/[_-]/g)) this.pieces.add(spelling.slice(index));
        if (spelling.includes('_')) this.wordFilter.add(hashOf(spelling, hashed));
      }
    for (const word of [...this.tokens, ...this.attributes])
      this.wordFilter.add(hashOf(word, hashed));
    for (const name of [...this.pieces, ...this.ligatures.keys()])
      this.nameFilter.add(hashOf(name, looseHashStep));
  }

  /** The classes that start with this stem. */
  startingWith(stem: string): string[] {
    const all = this.byPrefix.get(prefixOf(`${stem}-`));
    return all ? ensure(this.byStem, stem, () => all.filter((one) => one.startsWith(stem))) : [];
  }
}
