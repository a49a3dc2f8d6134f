import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Miss } from '../core/emit/plan.ts';
import { isSliceName } from '../site/fonts/subset-name.ts';
import type { KeptRules } from '../site/notices/notices.ts';
import { keptRulesLines } from '../site/notices/wording.ts';
import { shownPath } from '../base/disk/paths.ts';
import { formatBytes, plural } from '../base/text/figures.ts';
import type { Outcome } from '../core/build.ts';

interface BeforeAndAfter {
  before: number;
  after: number;
}

/** What `build --json` prints. */
export interface Summary {
  outDir: string;
  stylesheet?: string;
  icons: string[];
  /** Every written file except the slices. */
  files: { path: string; bytes: number }[];
  slices?: { dir: string; count: number; bytes: number };
  /** The size of the fonts, or 0 where no output has one. */
  bytes: BeforeAndAfter;
  /** Gzipped sizes. `before` counts only the vendors' stylesheets that `vendorClasses` replaces. */
  iconCssBytes: BeforeAndAfter;
  /** An estimate of a first visit: fonts and icon CSS together. */
  totalBytes: BeforeAndAfter;
  misses: Miss[];
  keptRules: KeptRules[];
  warnings: string[];
}

/** A stylesheet has the fonts inside it, or loads them from an earlier build. */
const OUTPUTS_WITH_FONTS = new Set(['webfonts', 'css', 'scss', 'less']);

export function summarize(
  { facts, delivery }: Pick<Outcome, 'facts' | 'delivery'>,
  cwd: string,
): Summary {
  const stylesheet = delivery.files.find(({ output }) => output === 'css');
  const slices = delivery.files.filter(({ path }) => isSliceName(path));
  const hasFonts = delivery.files.some(({ output }) => OUTPUTS_WITH_FONTS.has(output));
  const bytes = hasFonts ? facts.bytes : { before: 0, after: 0 };
  const css = {
    before: facts.replacedCssBytes,
    after: stylesheet ? gzipSync(stylesheet.data).length : 0,
  };
  return {
    outDir: shownPath(cwd, delivery.outDir),
    stylesheet: stylesheet && shownPath(cwd, stylesheet.path),
    icons: facts.icons,
    files: delivery.files
      .filter(({ path }) => !isSliceName(path))
      .map(({ path, data }) => ({
        path: shownPath(cwd, path),
        bytes: data.length,
      })),
    slices:
      slices.length > 0
        ? {
            dir: shownPath(cwd, dirname(slices[0].path)),
            count: slices.length,
            bytes: slices.reduce((sum, { data }) => sum + data.length, 0),
          }
        : undefined,
    bytes,
    iconCssBytes: css,
    totalBytes: {
      before: bytes.before + css.before,
      after: (facts.inline && stylesheet ? 0 : bytes.after) + css.after,
    },
    misses: hasFonts ? facts.misses : [],
    keptRules: facts.keptRules,
    warnings: facts.warnings,
  };
}

function withSaving({ before, after }: BeforeAndAfter): string {
  const saving = `, down from ${formatBytes(before)} (${formatBytes(before - after)} saved)`;
  return formatBytes(after) + (before > after ? saving : '');
}

function missLine({ font, bytes, slices }: Miss): string {
  if (bytes === undefined) return `A missed icon of ${font} does not draw. List it in "icons".`;
  return slices > 0
    ? `A missed icon of ${font} loads one of ${slices} slices, about ${formatBytes(bytes)}.`
    : `A missed icon of ${font} loads the whole font, ${formatBytes(bytes)}.`;
}

export function summaryText(summary: Summary): string {
  const { outDir, stylesheet, icons, files, slices, bytes, iconCssBytes, totalBytes } = summary;
  const written = plural(files.length, 'file') + (slices ? ` and ${slices.count} slices` : '');
  return [
    `Built ${plural(icons.length, 'icon')} into ${written} in ${outDir}`,
    ...(bytes.after > 0 ? [`Fonts: ${withSaving(bytes)}`] : []),
    ...(stylesheet
      ? [
          `Estimate for a first visit, with ${formatBytes(iconCssBytes.after)} of gzipped icon CSS: ${withSaving(totalBytes)}`,
        ]
      : []),
    ...summary.misses.map(missLine),
    ...keptRulesLines(summary.keptRules),
    ...(stylesheet ? [`Stylesheet: ${stylesheet}`] : []),
  ].join('\n');
}
