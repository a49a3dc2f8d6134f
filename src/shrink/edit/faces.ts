import { descriptorOf, type Descriptor } from '../../site/css/stylesheet.ts';
import { unicodeRange, type Range } from '../../site/css/unicode-range.ts';
import { withFileName } from '../../site/addresses.ts';
import { coverageOf, type IconFace } from '../../site/fonts/find-faces.ts';
import { sliceName, subsetName } from '../../site/fonts/subset-name.ts';
import { codePointsOf, isPrivateUse } from '../../base/text/code-points.ts';
import type { Edit } from '../../base/text/edits.ts';
import type { Behind } from '../cut/cut-font.ts';
import { SPACES, type Subset } from '../cut/subset.ts';
import { waitingFace } from '../guard/marks.ts';
import { addition } from './additions.ts';
import { inlineSource } from './inline-fonts.ts';

/** A file beside the face's own font, after any installed font that the face tries first. */
function sourcesOf(text: string, { face, url }: IconFace, name: string, before = ''): string {
  const at = face.sources.findIndex((source) => source.url === url);
  const locals = face.sources.slice(0, at).filter((source) => !source.url);
  return [...locals.map((source) => source.written), before + sourceOf(text, url, name)].join(',');
}

function sourceOf(text: string, url: IconFace['url'], name: string): string {
  const written = text.slice(url.start, url.end).replace(/#.*/s, '').replace(/\?$/, '');
  const quote = /["']/.exec(text[url.start - 1])?.[0] ?? '';
  const address = withFileName(
    written
      .replace(/\\(?=[ ()'"])/g, '')
      .replace(/[ ()'"]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`),
    name,
  );
  return `url(${quote}${address}${quote}) format("woff2")`;
}

export interface Fallback extends Partial<Behind> {
  /** The code points that the site's rules can show. Only such aliases are worth a place in a slice's range. */
  shown?: ReadonlySet<number>;
  /** The stylesheet keeps its URL, so a visitor may have it from a release whose subset is gone. */
  mayGoStale?: boolean;
  /** The font was in a data URL, and so its subset is. */
  isInline?: boolean;
  /** Stands for the faces of the slices, where the guard is to load those. */
  slicesMark?: string;
  /** The ligatures of the subset, where the guard is to look out for others. */
  guardedNames?: string[];
}

/** Writes faces like an original one, in its own layout. */
class FaceWriter {
  readonly lineEnd: string;
  /** With these, a font that is asked for late would arrive and never be drawn. */
  readonly patience: string[];
  readonly wholeSource: string;
  private readonly text: string;
  private readonly icon: IconFace;
  private readonly lead: string;

  constructor(text: string, icon: IconFace, whole: Buffer | undefined) {
    const { face, url, path } = icon;
    this.text = text;
    this.icon = icon;
    this.lead = face.descriptors[face.descriptors.length - 1].lead;
    this.lineEnd = /\r?\n/.exec(this.lead)?.[0] ?? '';
    const isImpatient = /^(optional|fallback)$/i.test(
      descriptorOf(face, 'font-display')?.value ?? '',
    );
    this.patience = isImpatient ? [this.declare('font-display', 'block')] : [];
    this.wholeSource = whole
      ? sourceOf(text, url, subsetName(path, whole))
      : (face.sources.find((source) => source.url === url)?.written ?? '');
  }

  declare(name: string, value: string): string {
    return `${this.lead}${name}:${this.lead ? ' ' : ''}${value}`;
  }

  /** The file after a data URL serves where a policy forbids those, and its name marks the face as ours. */
  subsetSources({ data }: Subset, { mayGoStale, isInline }: Fallback): string {
    const name = subsetName(this.icon.path, data);
    const own = sourcesOf(this.text, this.icon, name, isInline ? inlineSource(data) : '');
    return mayGoStale ? `${own},${this.wholeSource}` : own;
  }

  /** It lacks its closing brace. */
  opened(sources: string, range: string, more = this.patience): string {
    const copied = this.icon.face.descriptors
      .filter(({ name }) => name !== 'src' && name !== 'unicode-range')
      .map(({ start, end, lead }) => lead + this.text.slice(start, end));
    const own = [this.declare('src', sources), this.declare('unicode-range', range)];
    return `@font-face{${[...copied, ...more, ...own].join(';')}`;
  }

  /** One range may span a gap of private-use code points, unless one of those is `taken` by another file. */
  range(codePoints: number[], taken: number[]): string {
    return unicodeRange(
      codePoints,
      ([first, last]: Range) =>
        isPrivateUse(first) &&
        isPrivateUse(last) &&
        last - first < 0x1900 &&
        !descriptorOf(this.icon.face, 'unicode-range') &&
        !taken.some((codePoint) => codePoint >= first && codePoint <= last),
    );
  }
}

/** Each has the whole font as its second source, in case the slice is not there. */
export function facesOfSlices(
  text: string,
  icon: IconFace,
  { slices = [], whole, shown }: Fallback,
  seen: ReadonlySet<number> = new Set(),
): string {
  const writer = new FaceWriter(text, icon, whole);
  const covers = coverageOf(icon.face);
  const isShown = (codePoint: number): boolean =>
    seen.has(codePoint) || Boolean(shown?.has(codePoint));
  const taken = [...seen, ...slices.flatMap(({ aliases }) => aliases.filter(isShown))];
  const faces = slices.map(({ id, codePoints, aliases }) => {
    const wanted = [...codePoints, ...aliases.filter(isShown)];
    // A browser mirrors a character only within the face's range.
    const own = [...wanted, ...icon.font.reader.mirrorsOf(wanted)].filter(covers);
    const sources = `${sourcesOf(text, icon, sliceName(icon.path, id))},${writer.wholeSource}`;
    const { lineEnd } = writer;
    return own.length > 0
      ? `${writer.opened(sources, writer.range(own, taken))}${lineEnd}}${lineEnd}`
      : '';
  });
  return faces.join('');
}

/**
 * Gives the face a range, and adds the faces of the slices and of the subset after it. A browser tries
 * the last first. `seen` are characters that other fonts may have to draw.
 */
export function withFallback(
  text: string,
  icon: IconFace,
  subset: Subset,
  seen: ReadonlySet<number>,
  fallback: Fallback = {},
): Edit[] {
  const { face, font, path } = icon;
  const { whole, slicesMark, guardedNames } = fallback;
  const covers = coverageOf(face);
  const near = [...SPACES, ...subset.codePoints].filter(covers);
  const far = [...font.inventory.glyphs.keys()].filter(
    (codePoint) => codePoint > 0x20 && !SPACES.includes(codePoint) && covers(codePoint),
  );
  if (near.length === 0 || far.length === 0) return [];

  const writer = new FaceWriter(text, icon, whole);
  const narrowing = [
    ...writer.patience,
    ...(whole ? [writer.declare('src', sourcesOf(text, icon, subsetName(path, whole)))] : []),
    writer.declare('unicode-range', writer.range(far, [...seen])),
  ];
  // The original's own brace closes the last face.
  const edits = [
    addition(
      face.descriptors[face.descriptors.length - 1].end,
      `;${narrowing.join(';')}${writer.lineEnd}}${writer.lineEnd}` +
        (slicesMark ?? facesOfSlices(text, icon, fallback, seen)) +
        writer.opened(writer.subsetSources(subset, fallback), unicodeRange(near), []),
    ),
  ];
  const letters = codePointsOf([...font.letters].join('')).filter(covers);
  if (guardedNames && letters.length > 0) {
    const late = `${writer.opened(writer.wholeSource, unicodeRange(letters))}}`;
    const family = descriptorOf(face, 'font-family')?.value ?? '';
    edits.push(addition(face.end, waitingFace(late, family, guardedNames)));
  }
  return edits;
}

/** Puts the subset in the whole font's place. */
export function withSubsetAlone(
  text: string,
  icon: IconFace,
  subset: Subset,
  fallback: Fallback,
): Edit[] {
  const sources = new FaceWriter(text, icon, undefined).subsetSources(subset, fallback);
  return replacingSources(icon.face.descriptors, sources);
}

/** An earlier `src` is for old Internet Explorer, and stays. */
export function replacingSources(descriptors: Descriptor[], value: string): Edit[] {
  const src = descriptors.findLast(({ name }) => name === 'src');
  return src ? [{ start: src.start, end: src.end, text: `src:${value}` }] : [];
}
