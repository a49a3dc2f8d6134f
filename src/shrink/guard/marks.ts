// What `guard` leaves in a stylesheet, in place of the rules of unused icons. src/shrink/guard/in-page.ts reads it.
import { posix } from 'node:path';
import type { IconSet, IconSets } from '../../site/css/icon-sets.ts';
import { prefixOf } from '../../site/css/selectors.ts';
import { descriptorOf, type StyleRule } from '../../site/css/stylesheet.ts';
import { unicodeRange } from '../../site/css/unicode-range.ts';
import { coverageOf, type IconFace } from '../../site/fonts/find-faces.ts';
import { codePointsOf } from '../../base/text/code-points.ts';
import type { Cut } from '../cut/cut.ts';
import { lateFace } from '../cut/faces.ts';
import { addition } from '../edit/additions.ts';
import type { FaceWriter } from '../edit/faces.ts';
import type { Sheet } from '../../site/sheet.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import type { Edit } from '../../base/text/edits.ts';
import { encodePath } from '../../base/text/url-escapes.ts';
import { withoutUnusedRules } from '../edit/prune.ts';

/** The classes of the site's icon fonts, as far as the guard can tell them from others. */
export interface GuardedClasses {
  sets: IconSets;
  guarded: ReadonlySet<IconSet>;
  isUsed(className: string): boolean;
  /** The classes that the site has with an icon set's prefix, and that are no icons. */
  nonIconClasses: ReadonlySet<string>;
}

export interface TrimmedSheet {
  edits: Edit[];
  /** The stylesheet that the guard loads. It has the used icons too, and so lasts from release to release. */
  rules: { path: string; text: string };
}

/** A shorter stretch of rules costs less than its mark. */
const MIN_BLOCK_LENGTH = 300;
const PLAIN_NAME = /^[a-z][\w-]*$/i;

/** Undefined where no rule can go. */
export function trimmed(sheet: Sheet, classes: GuardedClasses): TrimmedSheet | undefined {
  const { css, text } = sheet;
  const { sets, guarded, isUsed, nonIconClasses } = classes;
  const isIcon = (name: string): boolean =>
    guarded.has(sets.setOf(name) as IconSet) && PLAIN_NAME.test(name);
  // The guard sees classes, and not the attributes that a selector may ask for.
  const iconsOf = ({ selectors }: StyleRule): string[] =>
    selectors.flatMap((one) =>
      one.needs.filter((name) => isIcon(name) && one.text.includes(`.${name}`)),
    );
  const mayMove = (rule: StyleRule): boolean =>
    rule.isFlat &&
    !rule.isConditional &&
    iconsOf(rule).length > 0 &&
    !/url\(/i.test(text.slice(rule.start, rule.end)) &&
    text[rule.end - 1] === '}';

  const blocks = blocksOf(css.rules.filter(mayMove), text).filter(
    (rules) => rules[rules.length - 1].end - rules[0].start >= MIN_BLOCK_LENGTH,
  );
  const dropped = new Set(
    blocks
      .flat()
      .flatMap(iconsOf)
      .filter((name) => !isUsed(name)),
  );
  if (dropped.size === 0) return undefined;

  const moved = blocks.map((rules) =>
    rules.map(({ start, end }) => text.slice(start, end)).join(''),
  );
  const content = moved
    .map((group) => `@media all{${group}}\n`)
    .join('')
    .replace(/\P{ASCII}/gu, (sign) => `\\${sign.codePointAt(0)?.toString(16)} `);
  const name = `${posix.parse(sheet.path).name.replace(/[^\w.-]/g, '-')}.iw-${contentHash(content).slice(0, 8)}.css`;

  const prefixes = new Set([...dropped].map(prefixOf));
  const others = [
    ...nonIconClasses,
    ...[...prefixes].flatMap((prefix) =>
      [...(sets.byPrefix.get(prefix)?.classes ?? [])].filter(isUsed),
    ),
  ];
  const pattern = [...prefixes]
    .map((prefix) => {
      const ends = others.flatMap((one) =>
        prefixOf(one) === prefix && PLAIN_NAME.test(one) ? one.slice(prefix.length + 1) : [],
      );
      return ` ${prefix}[_-](?!(${[...new Set(ends)].toSorted().join('|')}) )`;
    })
    .join('|');
  const markOf = (index: number, hasPattern: boolean): string =>
    `.iw-guard-${name.slice(-12, -8)}${index}{content:"${index}<${hasPattern ? pattern : ''}" url("${encodePath(name)}")}`;
  // Marks share a pattern only within one group of rules, since a minifier may reorder layers.
  const hasLayers = /@layer/i.test(text);
  const edits = blocks.flatMap((rules, index): Edit[] => {
    const { end } = rules[rules.length - 1];
    return [
      ...withoutUnusedRules({ rules }, (one) => dropped.has(one)),
      { start: end, end, text: markOf(index, index === 0 || hasLayers) },
    ];
  });
  return {
    edits,
    rules: { path: posix.join(posix.dirname(sheet.path), name), text: content },
  };
}

/** Rules with nothing between them, which can come back at one place without changing the cascade. */
function blocksOf(rules: StyleRule[], text: string): StyleRule[][] {
  const blocks: StyleRule[][] = [];
  for (const rule of rules) {
    const block = blocks.at(-1);
    const gap = block && text.slice(block[block.length - 1].end, rule.start);
    if (block && /^(\s|\/\*(?!!)((?!\*\/)[^])*\*\/)*$/.test(gap ?? '')) block.push(rule);
    else blocks.push([rule]);
  }
  return blocks;
}

/** A face that counts only once the guard has seen a name that the subset lacks, or where scripts are off. */
export function waitingFace(icon: IconFace, { subset }: Cut, writer: FaceWriter): Edit[] {
  const { font } = icon;
  const letters = codePointsOf([...font.letters].join('')).filter(coverageOf(icon.face));
  if (letters.length === 0) return [];
  const face = `${writer.unclosed(lateFace(icon, 'whole', unicodeRange(letters)))}}`;
  const family = descriptorOf(icon.face, 'font-family')?.value ?? '';
  const known = subset.texts.filter((text) => font.ligatures.has(text) && /^[\w-]+$/.test(text));
  // Or a minifier might make one mark of those of two weights.
  const id = contentHash(face).slice(0, 4);
  const name = family.replace(/["']/g, '').toLowerCase();
  const mark = `.iw-guard-${id}{content:"${name}< (?!(${known.join('|')}) |$)<${id}"}`;
  return [addition(icon.face.end, `@media iw-guard,(scripting:none){${face}${mark}}`)];
}
