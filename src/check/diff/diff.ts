// Compares two releases, and says what changed and whether that may break a consumer.
import { loadRenderer, type Renderer } from '../../svg/resvg.ts';
import { hex } from '../../base/text/code-points.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import {
  BLANK,
  hasOtherWidth,
  imageOf,
  looksDifferent,
  roughMatcher,
  type IconPicture,
} from './pictures.ts';
import type { Release, ReleasedIcon, ReleasedStyle } from './release.ts';

interface IconStyle {
  name: string;
  style: string;
}

/**
 * The result that `--json` prints. An icon that is in both releases is listed under its new name.
 */
export interface Diff {
  breaking: boolean;
  added: string[];
  removed: string[];
  /** With `aliased`, the old name still works. */
  renamed: { from: string; to: string; aliased: boolean }[];
  redrawn: IconStyle[];
  /** The same picture in a wider or narrower box. */
  respaced: IconStyle[];
  renumbered: (IconStyle & { from: string; to: string; secondTone?: true })[];
  stylesAdded: IconStyle[];
  stylesRemoved: IconStyle[];
  defaultStyles: { name: string; from: string; to: string }[];
  /** The icons that joined or left the option `mirrorInRtl`. */
  mirroring: { name: string; mirrorInRtl: boolean }[];
  /** Other things that a consumer may refer to, and that the new release lacks. */
  gone: { kind: 'prefix' | 'class' | 'family' | 'ligature' | 'glyph' | 'file'; name: string }[];
  /** Changed licence files, each with its first line, which credits the authors. */
  licenses: { file: string; before?: string; after?: string }[];
  bytes: Record<string, { before: number; after: number }>;
  warnings: string[];
}

export async function diffReleases(old: Release, now: Release): Promise<Diff> {
  const renderer = await loadRenderer();
  const diff: Diff = {
    breaking: false,
    added: [],
    removed: [],
    renamed: [],
    redrawn: [],
    respaced: [],
    renumbered: [],
    stylesAdded: [],
    stylesRemoved: [],
    defaultStyles: [],
    mirroring: [],
    gone: [],
    licenses: changedLicenses(old, now),
    bytes: Object.fromEntries(
      [...old.bytes.keys(), ...now.bytes.keys()].map((kind) => [
        kind,
        { before: old.bytes.get(kind) ?? 0, after: now.bytes.get(kind) ?? 0 },
      ]),
    ),
    warnings: [...old.warnings, ...now.warnings],
  };

  const before = byEveryName(old);
  const after = byEveryName(now);
  const unmatched = new Set([...now.icons.values()].filter(({ name }) => !old.icons.has(name)));
  const recordMatch = (icon: ReleasedIcon, successor: ReleasedIcon, aliased: boolean): void => {
    if (successor.name !== icon.name)
      diff.renamed.push({ from: icon.name, to: successor.name, aliased });
    unmatched.delete(successor);
    compareStyles(renderer, icon, successor, diff);
  };
  const lost: ReleasedIcon[] = [];
  for (const icon of old.icons.values()) {
    const successor = after.get(icon.name);
    if (successor) recordMatch(icon, successor, true);
    else lost.push(icon);
  }
  // An alias that now leads to another icon, or has become an icon's own name.
  for (const [name, icon] of before) {
    const successor = after.get(name);
    const wasAlias = name !== icon.name;
    if (wasAlias && successor && successor !== after.get(icon.name) && after.has(icon.name))
      compareStyles(renderer, icon, successor, diff);
  }
  const successorOf = successorFinder(renderer, unmatched);
  for (const icon of lost) {
    const successor = successorOf(icon);
    if (successor) recordMatch(icon, successor, false);
    else diff.removed.push(icon.name);
  }
  const oldAliases = [...old.icons.values()].flatMap(({ deprecatedNames }) => deprecatedNames);
  diff.removed.push(...oldAliases.filter((alias) => !after.has(alias)));
  diff.added = [...unmatched].map(({ name }) => name);
  diff.gone = [...otherLosses(old, now), ...diff.gone];

  const { removed, renamed, renumbered, stylesRemoved, gone } = diff;
  diff.breaking =
    renamed.some(({ aliased }) => !aliased) ||
    [removed, renumbered, stylesRemoved, gone].some(({ length }) => length > 0);
  return diff;
}

/** A release's icons by name, including their deprecated names and other spellings. */
export function byEveryName({ icons }: Release): Map<string, ReleasedIcon> {
  return new Map([
    ...[...icons.values()].flatMap((icon) =>
      [...icon.deprecatedNames, icon.otherSpelling ?? []]
        .flat()
        .map((name) => [name, icon] as const),
    ),
    ...icons,
  ]);
}

export function defaultOf({ styles }: ReleasedIcon): [string, ReleasedStyle] {
  return [...styles][0];
}

/**
 * Pictures of these styles. They come from the fonts only if all of them can, since a source's SVG
 * has different margins from its glyph.
 */
export function picturesOf(...styles: ReleasedStyle[]): IconPicture[] {
  const drawn = styles.flatMap((style) => style.drawn() ?? []);
  return drawn.length === styles.length ? drawn : styles.map(({ svg }) => imageOf(svg));
}

function compareStyles(renderer: Renderer, old: ReleasedIcon, now: ReleasedIcon, diff: Diff): void {
  const { name } = now;
  for (const style of now.styles.keys())
    if (!old.styles.has(style)) diff.stylesAdded.push({ name, style });
  for (const [style, before] of old.styles) {
    const after = now.styles.get(style);
    if (!after) {
      diff.stylesRemoved.push({ name, style });
      continue;
    }
    const stillDrawn = [after.codePoint, ...after.extraCodePoints];
    if (!stillDrawn.includes(before.codePoint))
      diff.renumbered.push({ name, style, from: hex(before.codePoint), to: hex(after.codePoint) });
    const from = before.toneCodePoint;
    const to = after.toneCodePoint;
    if (from && to && from !== to)
      diff.renumbered.push({ name, style, from: hex(from), to: hex(to), secondTone: true });
    const [a, b] = picturesOf(before, after);
    if (b === BLANK && a !== BLANK) diff.gone.push({ kind: 'glyph', name: `${name} (${style})` });
    else if (looksDifferent(renderer, a, b)) diff.redrawn.push({ name, style });
    else if (hasOtherWidth(a, b)) diff.respaced.push({ name, style });
  }
  const [from] = defaultOf(old);
  const [to] = defaultOf(now);
  if (from !== to) diff.defaultStyles.push({ name, from, to });
  const { mirrorInRtl } = now;
  if (mirrorInRtl !== old.mirrorInRtl) diff.mirroring.push({ name, mirrorInRtl });
}

/**
 * Returns a function that finds a removed icon's successor among the `unmatched` new icons: one
 * with the same origin, or else one that looks the same.
 */
function successorFinder(
  renderer: Renderer,
  unmatched: Set<ReleasedIcon>,
): (icon: ReleasedIcon) => ReleasedIcon | undefined {
  const mayMatch = roughMatcher(renderer);
  const pictures = new Map<ReleasedIcon, IconPicture>();
  const pictureOf = (icon: ReleasedIcon): IconPicture =>
    ensure(pictures, icon, () => picturesOf(defaultOf(icon)[1])[0]);
  const isAlike = (a: IconPicture, b: IconPicture): boolean =>
    mayMatch(a, b) && !looksDifferent(renderer, a, b);
  return (icon) =>
    [...unmatched].find(({ origin }) => origin === icon.origin) ??
    [...unmatched].find((other) => isAlike(pictureOf(icon), pictureOf(other)));
}

function otherLosses(old: Release, now: Release): Diff['gone'] {
  const missingFrom = (
    kind: Diff['gone'][number]['kind'],
    a: Iterable<string>,
    b: Set<string>,
  ): Diff['gone'] => [...a].filter((name) => !b.has(name)).map((name) => ({ kind, name }));
  const files = missingFrom('file', old.files, now.files);
  const before = old.sheet;
  const after = now.sheet;
  if (!before || !after) return files;

  const oldNames = byEveryName(old);
  const names = byEveryName(now);
  const { prefix } = before;
  const hasLostPrefix = prefix !== undefined && prefix !== after.prefix;
  // Do not list a class separately if its prefix or its icon is already reported as removed.
  const classes = [...before.classes].filter((one) => {
    const isOwn = `${one}-`.startsWith(`${prefix}-`);
    const name = isOwn ? one.slice(`${prefix}-`.length) : one.replace(/^[^-]*-/, '');
    return !(isOwn && hasLostPrefix) && !(oldNames.has(name) && !names.has(name));
  });
  const ligatures = [...oldNames.keys()].filter(
    (name) => names.has(name) && before.hasLigature(name) && after.hasLigature(name) === false,
  );
  return [
    ...missingFrom('prefix', hasLostPrefix ? [prefix] : [], new Set()),
    ...missingFrom('class', classes, after.classes),
    ...missingFrom('family', before.families, after.families),
    ...missingFrom('ligature', ligatures, new Set()),
    ...files,
  ];
}

function changedLicenses(old: Release, now: Release): Diff['licenses'] {
  return [...new Set([...old.licenses.keys(), ...now.licenses.keys()])].flatMap((file) => {
    const before = old.licenses.get(file);
    const after = now.licenses.get(file);
    return before?.attribution === after?.attribution && before?.text === after?.text
      ? []
      : [{ file, before: before?.attribution, after: after?.attribution }];
  });
}
