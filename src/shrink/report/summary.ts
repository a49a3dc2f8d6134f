// What a run saved, in words, for the command and the plugins alike.
import { posix } from 'node:path';
import { asFlag, someOf } from '../../site/notices/wording.ts';
import { formatBytes, plural } from '../../base/text/figures.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { BeforeAndAfter, Savings, ShrunkFont } from './savings.ts';

/** A smaller gain is not worth a line of advice. */
const MIN_ADVISED_BYTES = 1500;

/** A smaller growth of the CSS is not worth a line. */
const MIN_EXPLAINED_BYTES = 500;

const fromTo = ({ before, after }: BeforeAndAfter): string =>
  `${formatBytes(before)} to ${formatBytes(after)}`;

export function fontLines(font: ShrunkFont, option = asFlag): string[] {
  const { icons, total, after, used, miss, fixedAxes } = font;
  const noFallback = font.showsLetters
    ? 'It has no fallback.'
    : `It has no fallback: names from elsewhere, such as a database, need ${option('keep')}.`;
  const cost =
    miss === undefined
      ? noFallback
      : `A missed icon loads ${font.slices > 0 && miss < font.before / 2 ? 'about ' : ''}${formatBytes(miss)} more.`;
  const lines = [`${icons.length} of ${plural(total, 'icon')}, ${fromTo(font)}. ${cost}`];
  if (used && font.missByCodePoint)
    lines.push(
      `One that is missed by its code point, not its name, loads ${formatBytes(font.missByCodePoint)}.`,
    );
  if (!used)
    lines.push('No file seems to show an icon in this font, so it is left out of the estimate.');
  if (font.precached)
    lines.push('A service worker still fetches the whole font, which the estimate counts.');
  if (fixedAxes && (after - fixedAxes.after >= MIN_ADVISED_BYTES || (miss ?? 0) > 1e6)) {
    const axes = Object.entries(fixedAxes.axes).map(([tag, value]) => `${tag}=${value}`);
    lines.push(
      `Its axes are variable. If one look will do, fixing them with ${option('axes')} (${axes.join(',')}) makes it ${formatBytes(fixedAxes.after)}, and the fallback smaller too.`,
    );
  }
  return lines;
}

export function filesByReason(
  leftAlone: { file: string; reason: string }[],
): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const { file, reason } of leftAlone) ensure(groups, reason, () => []).push(file);
  return groups;
}

/** `isMinifiedLater` is for a bundler that minifies the CSS after it was measured. */
export function totalLines(savings: Savings, isMinifiedLater = false): string[] {
  const { fonts, wholeFonts, bytes, iconCssBytes, totalBytes, range, guard, pages } = savings;
  if (fonts.length === 0 || bytes.before === 0) return [];
  // Rounded down, so that it is never 100.
  const share =
    Math.floor((1000 * (totalBytes.before - totalBytes.after)) / totalBytes.before) / 10;
  const parts = [
    `fonts ${fromTo(bytes)}`,
    `icon CSS ${fromTo(iconCssBytes)} gzipped${isMinifiedLater ? ' but not yet minified' : ''}`,
    ...(guard ? [`the guard ${formatBytes(guard.bytes)}`] : []),
  ];
  const lines = [
    `Estimate for ${pages > 0 ? `the icons of ${plural(pages, 'page')}` : 'a first visit'}: ${fromTo(totalBytes)}${share > 0 ? `, ${share}% less` : ''} (${parts.join(', ')}).`,
  ];
  if (wholeFonts.length > 0) {
    const named = wholeFonts.map(
      (font) => `${posix.basename(font.file)} (${formatBytes(font.bytes)})`,
    );
    lines.push(`Both figures count what stays whole: ${someOf(named)}.`);
  }
  if (range) {
    const [least, most] = [range.least, range.most].map(
      (end) => `${fromTo(end)} with ${plural(end.fonts, 'font')}`,
    );
    lines.push(
      `Visits may load different fonts, so the estimate is at least ${least}, and at most ${most}. iconweld verify measures it.`,
    );
  }
  if (iconCssBytes.after - iconCssBytes.before >= MIN_EXPLAINED_BYTES)
    lines.push('The icon CSS grows, because it now tells browsers which file has which icons.');
  return lines;
}

/** These end the summary, because the estimate above them says nothing of this risk. */
export function lettersLines({ fonts }: Pick<Savings, 'fonts'>, option = asFlag): string[] {
  return [true, false].flatMap((canGuard) => {
    const families = fonts
      .filter(({ used, showsLetters }) => used && showsLetters?.canGuard === canGuard)
      .map(({ family }) => family);
    if (families.length === 0) return [];
    return [
      `In ${someOf([...new Set(families)])}, a name that is in none of your files, such as one from a server, will show as letters or as a blank.`,
      canGuard
        ? `To mend that, use ${option('guard')}, or list such names with ${option('keep')}.`
        : `The guard cannot work there, so list such names with ${option('keep')}.`,
    ];
  });
}
