// In: two releases. Out: what changed between them, and whether a consumer may break.
import { loadRenderer, type Renderer } from '../../svg/resvg.ts';
import { hex } from '../../base/text/code-points.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import {
  BLANK,
  hasOtherWidth,
  imageOf,
  looksDifferent,
  roughMatcher,
  type Drawn,
} from './pictures.ts';
import type { Release, ReleasedIcon, ReleasedStyle } from './release.ts';

interface IconStyle {
  name: string;
  style: string;
}

/** This is what `--json` prints. An icon that both releases have goes by its new name. */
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
  /** Whatever else a consumer may have named. */
  gone: { kind: 'prefix' | 'class' | 'family' | 'ligature' | 'glyph' | 'file'; name: string }[];
  /** With the first line of each, which credits the makers. */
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
  const fresh = new Set([...now.icons.values()].filter(({ name }) => !old.icons.has(name)));
  const follow = (icon: ReleasedIcon, heir: ReleasedIcon, aliased: boolean): void => {
    if (heir.name !== icon.name) diff.renamed.push({ from: icon.name, to: heir.name, aliased });
    fresh.delete(heir);
    compareStyles(renderer, icon, heir, diff);
  };
  const lost: ReleasedIcon[] = [];
  for (const icon of old.icons.values()) {
    const heir = after.get(icon.name);
    if (heir) follow(icon, heir, true);
    else lost.push(icon);
  }
  const heirOf = heirFinder(renderer, fresh);
  for (const icon of lost) {
    const heir = heirOf(icon);
    if (heir) follow(icon, heir, false);
    else diff.removed.push(icon.name);
  }
  diff.removed.push(...[...before.keys()].filter((one) => !old.icons.has(one) && !after.has(one)));
  diff.added = [...fresh].map(({ name }) => name);
  diff.gone = [...otherLosses(old, now), ...diff.gone];

  const { removed, renamed, renumbered, stylesRemoved, gone } = diff;
  diff.breaking =
    renamed.some(({ aliased }) => !aliased) ||
    [removed, renumbered, stylesRemoved, gone].some(({ length }) => length > 0);
  return diff;
}

/** Deprecated names too. */
export function byEveryName({ icons }: Release): Map<string, ReleasedIcon> {
  return new Map([
    ...[...icons.values()].flatMap((icon) =>
      icon.deprecatedNames.map((name) => [name, icon] as const),
    ),
    ...icons,
  ]);
}

export function defaultOf({ styles }: ReleasedIcon): [string, ReleasedStyle] {
  return [...styles][0];
}

/** From the fonts only if all can be, since a source's SVG has other margins than its glyph. */
export function picturesOf(...styles: ReleasedStyle[]): Drawn[] {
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
    if (before.codePoint !== after.codePoint)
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
}

/** Finds a lost icon among the `fresh` ones: it has the same origin, or else looks the same. */
function heirFinder(
  renderer: Renderer,
  fresh: Set<ReleasedIcon>,
): (icon: ReleasedIcon) => ReleasedIcon | undefined {
  const mayMatch = roughMatcher(renderer);
  const pictures = new Map<ReleasedIcon, Drawn>();
  const pictureOf = (icon: ReleasedIcon): Drawn =>
    ensure(pictures, icon, () => picturesOf(defaultOf(icon)[1])[0]);
  const isAlike = (a: Drawn, b: Drawn): boolean =>
    mayMatch(a, b) && !looksDifferent(renderer, a, b);
  return (icon) =>
    [...fresh].find(({ origin }) => origin === icon.origin) ??
    [...fresh].find((other) => isAlike(pictureOf(icon), pictureOf(other)));
}

function otherLosses(old: Release, now: Release): Diff['gone'] {
  const lacking = (
    kind: Diff['gone'][number]['kind'],
    a: Iterable<string>,
    b: Set<string>,
  ): Diff['gone'] => [...a].filter((name) => !b.has(name)).map((name) => ({ kind, name }));
  const files = lacking('file', old.files, now.files);
  const before = old.sheet;
  const after = now.sheet;
  if (!before || !after) return files;

  const oldNames = byEveryName(old);
  const names = byEveryName(now);
  const { prefix } = before;
  const hasLostPrefix = prefix !== undefined && prefix !== after.prefix;
  // A lost prefix stands for its classes, and a lost icon for its own.
  const classes = [...before.classes].filter((one) => {
    const isOwn = `${one}-`.startsWith(`${prefix}-`);
    const name = isOwn ? one.slice(`${prefix}-`.length) : one.replace(/^[^-]*-/, '');
    return !(isOwn && hasLostPrefix) && !(oldNames.has(name) && !names.has(name));
  });
  const ligatures = [...oldNames.keys()].filter(
    (name) => names.has(name) && before.hasLigature(name) && after.hasLigature(name) === false,
  );
  return [
    ...lacking('prefix', hasLostPrefix ? [prefix] : [], new Set()),
    ...lacking('class', classes, after.classes),
    ...lacking('family', before.families, after.families),
    ...lacking('ligature', ligatures, new Set()),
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
