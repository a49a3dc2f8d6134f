// What a first visit costs in icon fonts and icon CSS, before and after.
import { posix } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { IconSet } from '../../site/css/icon-sets.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Survey } from '../../site/survey.ts';
import { applyEdits, type Edit } from '../../base/text/edits.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import { encodePath } from '../../base/text/url-escapes.ts';
import { withoutInlineSources } from '../edit/inline-fonts.ts';
import type { Analysis } from '../analyse/analyse.ts';
import type { CutSite } from '../cut/cut.ts';
import { guardedSheets, guardScript } from '../guard/guard.ts';
import { guardTag } from '../guard/tags.ts';
import type { Download } from './downloads.ts';
import { costsInWhole } from './font-report.ts';
import type { BeforeAndAfter, Savings, ShrunkFont, WholeFont } from './savings.ts';

const gzipped = (text: string): number => gzipSync(text).length;

/** What an icon font's own stylesheet has besides its icons: classes that size, turn and stack them. Font Awesome 7 has 4.3 kB. */
const MAX_HELPER_BYTES = 5000;

/** A range that is narrower than this share of the estimate is not worth giving. */
const MIN_RANGE = 0.2;

interface Measured {
  /** The fonts and sets of classes that no earlier stylesheet brings. */
  brings: (Download | IconSet)[];
  /** The whole stylesheet. */
  all: BeforeAndAfter;
  /** What is left of it without its icons. That is nothing, where it is an icon font's own. */
  other: number;
}

/** A vendor ships `all.css` beside `all.min.css`, and a server's templates say which one visitors get. */
function isPassedOver(sheet: Sheet, survey: Survey, scanned: NamedText[]): boolean {
  const minified = sheet.path.replace(/\.css$/, '.min.css');
  const isNamed = (path: string): boolean =>
    scanned.some(({ text }) => text.includes(posix.basename(path)));
  return (
    survey.unlinked.includes(sheet) &&
    survey.isStylesheet(minified) &&
    isNamed(minified) &&
    !isNamed(sheet.path)
  );
}

/** Of several copies of a stylesheet, visitors most likely get the one that the most pages link. */
function mostLinkedFirst({ sheets, pages }: Survey): Sheet[] {
  const links = new Map<Sheet, number>();
  for (const page of pages.values())
    for (const sheet of page.sheets) links.set(sheet, (links.get(sheet) ?? 0) + 1);
  return sheets.toSorted((a, b) => (links.get(b) ?? 0) - (links.get(a) ?? 0));
}

const setsOf = ({ faces }: Download): IconSet[] => faces.at(0)?.font.sets ?? [];

/** The stylesheets that bring the icons which pages seem to show. Copies of one count once. */
export class CssEstimate {
  readonly downloads: Download[];
  private readonly sheets = new Map<Sheet, Measured>();

  constructor({ survey, scanned, faces: { icons } }: Analysis, downloads: Download[]) {
    this.downloads = downloads;
    const sets = new Set(downloads.flatMap(setsOf));
    const declaring = new Map(
      downloads.map((one) => [one, new Set(one.faces.map(({ sheet }) => sheet))]),
    );
    const counted = new Set<Download | IconSet>();
    for (const sheet of mostLinkedFirst(survey)) {
      const fonts = downloads.filter((one) => declaring.get(one)?.has(sheet));
      if (sheet.isInline && fonts.every((one) => counted.has(one))) continue;
      const rules = sheet.css.rules.flatMap((rule) => {
        const set = survey.sets.setOf(rule.selectors[0] && survey.sets.nameOf(rule.selectors[0]));
        return set && sets.has(set) && rule.isFlat ? { set, rule } : [];
      });
      // An app's own few rules for icons do not make its stylesheet that of a set.
      const brings = [
        ...fonts,
        ...(rules.length >= 20 ? new Set(rules.map(({ set }) => set)) : []),
      ].filter((one) => !counted.has(one));
      if (brings.length === 0 || isPassedOver(sheet, survey, scanned)) continue;
      for (const one of brings) counted.add(one);
      const faces = icons.flatMap((one) => (one.sheet === sheet ? one.face : []));
      const spans = [...faces, ...rules.map(({ rule }) => rule)];
      const before = gzipped(sheet.text);
      const other = gzipped(
        applyEdits(
          sheet.text,
          spans.map(({ start, end }) => ({ start, end, text: '' })),
        ),
      );
      this.sheets.set(sheet, {
        brings,
        all: { before, after: before },
        other: other < MAX_HELPER_BYTES ? 0 : other,
      });
    }
  }

  measure(sheet: Sheet, edits: Edit[]): void {
    const measured = this.sheets.get(sheet);
    if (!measured) return;
    // A subset in a data URL is counted with the fonts.
    const own = edits.map((edit) => ({ ...edit, text: withoutInlineSources(edit.text) }));
    measured.all.after = gzipped(applyEdits(sheet.text, own));
  }

  totals(fonts: Download[]): { stylesheets: BeforeAndAfter; icons: BeforeAndAfter } {
    const needed = new Set([...fonts, ...fonts.flatMap(setsOf)]);
    const sheets = [...this.sheets.values()].filter(({ brings }) =>
      brings.some((one) => needed.has(one)),
    );
    const sum = (of: (one: Measured) => number): number =>
      sheets.reduce((total, one) => total + of(one), 0);
    const before = sum(({ all }) => all.before);
    const after = sum(({ all }) => all.after);
    const other = sum((one) => one.other);
    return {
      stylesheets: { before, after },
      icons: { before: before - other, after: Math.max(0, after - other) },
    };
  }
}

function fontBytesOf({ fonts, wholeFonts }: Pick<Savings, 'fonts' | 'wholeFonts'>): BeforeAndAfter {
  const whole = wholeFonts.reduce((sum, { bytes }) => sum + bytes, 0);
  const bytes = { before: whole, after: whole };
  for (const font of fonts.filter(({ used, precached }) => used || precached)) {
    bytes.before += font.before;
    bytes.after += bytesAfter(font);
  }
  return bytes;
}

function bytesAfter({ before, after, precached }: ShrunkFont): number {
  return after + (precached ? before : 0);
}

/** Corrects the figures for a service worker that was written after the cut, as in a bundler. */
export function withPrecached(original: Savings, precached: ReadonlySet<string>): Savings {
  const savings = structuredClone(original);
  for (const font of savings.fonts.filter(({ file }) => precached.has(file))) {
    font.precached = true;
    font.used = true;
    savings.range = undefined;
  }
  savings.bytes = fontBytesOf(savings);
  savings.totalBytes.before += savings.bytes.before - original.bytes.before;
  savings.totalBytes.after += savings.bytes.after - original.bytes.after;
  return savings;
}

function wholeFontOf({ survey, uses }: Analysis, { path, bytes, faces }: Download): WholeFont {
  const font = faces.at(0)?.font;
  const use = font && uses.fonts.get(font);
  const costs =
    font && use
      ? costsInWhole(survey, font, use)
      : { costliest: [], sharedCosts: [], otherCosts: { icons: 0, bytes: 0 } };
  return { file: path, bytes, ...costs };
}

/** `scriptBytes` are the guard's. */
function rangeOf(
  css: CssEstimate,
  estimate: BeforeAndAfter,
  scriptBytes: number,
): Savings['range'] {
  const totalOf = (fonts: Download[]): BeforeAndAfter & { fonts: number } => {
    const total = { ...css.totals(fonts).icons, fonts: fonts.length };
    total.after += scriptBytes;
    for (const { bytes, cut } of fonts) {
      total.before += bytes;
      total.after += cut ? bytesAfter(cut.report) : bytes;
    }
    return total;
  };
  const sure = css.downloads.filter(
    ({ chance, cut }) => chance === 'sure' || cut?.report.precached,
  );
  const least = totalOf(sure);
  const most = totalOf(css.downloads);
  const isWide = (side: keyof BeforeAndAfter): boolean =>
    Math.max(estimate[side] / least[side], most[side] / estimate[side]) > 1 + MIN_RANGE;
  return sure.length > 0 && (isWide('before') || isWide('after')) ? { least, most } : undefined;
}

/** Whether a stylesheet has icon fonts, and none of them is among those that visitors seem to get. */
function declaresOnlyOthers(file: string, { faces }: Analysis, counted: Download[]): boolean {
  const isInFile = ({ sheet }: IconFace): boolean => sheet.path === file;
  return faces.icons.some(isInFile) && !counted.some((one) => one.faces.some(isInFile));
}

export function savingsOf(
  analysis: Analysis,
  { cuts, named }: CutSite,
  { css, guardedPages }: { css: CssEstimate; guardedPages: number },
  precached: ReadonlyMap<string, unknown>,
): Savings {
  const { survey, guardable } = analysis;
  for (const { report, faces, use } of cuts) {
    report.precached = faces.some(({ path }) => precached.has(path));
    if (use.onMiss === 'letters') report.showsLetters = { canGuard: guardable.has(faces[0].font) };
  }
  const counted = css.downloads.filter(({ chance }) => chance !== 'possible');
  const fonts = cuts.map(({ report }) => report);
  const wholeFonts = counted.flatMap((one) => (one.cut ? [] : wholeFontOf(analysis, one)));
  const bytes = fontBytesOf({ fonts, wholeFonts });
  const { stylesheets, icons } = css.totals(counted);
  const scriptBytes = gzipSync(guardScript()).length;
  const [script] = guardedSheets(cuts).values();
  const isOn = script !== undefined;
  const totalBytes = {
    before: bytes.before + icons.before,
    after: bytes.after + icons.after + (isOn ? scriptBytes : 0),
  };
  return {
    fonts,
    wholeFonts,
    bytes,
    stylesheetBytes: stylesheets,
    iconCssBytes: icons,
    totalBytes,
    range: rangeOf(css, totalBytes, isOn ? scriptBytes : 0),
    guard: isOn
      ? {
          bytes: scriptBytes,
          miss: 0,
          pages: guardedPages,
          templates: [...survey.pages.keys()].filter((path) => survey.isProgram(path)),
          tags: guardTag({ src: `/${encodePath(script)}` }),
        }
      : undefined,
    guardWouldSave: 0,
    keptRules: named.kept.filter(({ file }) => !declaresOnlyOthers(file, analysis, counted)),
    pages: survey.pageCount,
  };
}
