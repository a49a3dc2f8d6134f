// What a first visit costs in icon fonts and icon CSS, before and after.
import { posix } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { IconSet } from '../../site/css/icon-sets.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Survey } from '../../site/survey.ts';
import { applyEdits, type Edit } from '../../base/text/edits.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import { encodePath } from '../../base/text/url-escapes.ts';
import { withoutInlineSources } from '../edit/inline-fonts.ts';
import type { Analysis } from '../analyse/analyse.ts';
import { guardableFonts } from '../guard/reach.ts';
import type { Cut, CutSite } from '../cut/cut.ts';
import { guardedSheets, guardScript } from '../guard/guard.ts';
import { guardTag } from '../guard/tags.ts';
import type { BeforeAndAfter, Savings, ShrunkFont } from './savings.ts';

const gzipped = (text: string): number => gzipSync(text).length;

/** What an icon font's own stylesheet has besides its icons: classes that size, turn and stack them. Font Awesome 7 has 4.3 kB. */
const MAX_HELPER_BYTES = 5000;

interface Measured {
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

/** The stylesheets that bring the icons which pages seem to show. Copies of one count once. */
export class CssEstimate {
  private readonly sheets = new Map<Sheet, Measured>();

  constructor(survey: Survey, cuts: Cut[], scanned: NamedText[]) {
    const used = cuts.filter(({ report }) => report.used);
    const sets = new Set(used.flatMap(({ faces }) => faces[0].font.sets));
    const declaring = new Map(
      used.map((cut) => [cut, new Set(cut.faces.map(({ sheet }) => sheet))]),
    );
    const counted = new Set<Cut | IconSet>();
    // The linked ones come first.
    for (const sheet of survey.sheets) {
      const fonts = used.filter((cut) => declaring.get(cut)?.has(sheet));
      if (sheet.isInline && fonts.every((cut) => counted.has(cut))) continue;
      const rules = sheet.css.rules.flatMap((rule) => {
        const set = survey.sets.setOf(rule.selectors[0] && survey.sets.nameOf(rule.selectors[0]));
        return set && sets.has(set) && rule.isFlat ? { set, rule } : [];
      });
      // An app's own few rules for icons do not make its stylesheet that of a set.
      const brings = [
        ...fonts,
        ...(rules.length >= 20 ? new Set(rules.map(({ set }) => set)) : []),
      ];
      if (brings.every((one) => counted.has(one)) || isPassedOver(sheet, survey, scanned)) continue;
      for (const one of brings) counted.add(one);
      const faces = cuts.flatMap((cut) =>
        cut.faces.flatMap((one) => (one.sheet === sheet ? one.face : [])),
      );
      const spans = [...faces, ...rules.map(({ rule }) => rule)];
      const before = gzipped(sheet.text);
      const other = gzipped(
        applyEdits(
          sheet.text,
          spans.map(({ start, end }) => ({ start, end, text: '' })),
        ),
      );
      this.sheets.set(sheet, {
        all: { before, after: before },
        other: other < Math.min(before / 2, MAX_HELPER_BYTES) ? 0 : other,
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

  totals(): { stylesheets: BeforeAndAfter; icons: BeforeAndAfter } {
    const sum = (of: (one: Measured) => number): number =>
      [...this.sheets.values()].reduce((total, one) => total + of(one), 0);
    const before = sum(({ all }) => all.before);
    const after = sum(({ all }) => all.after);
    const other = sum((one) => one.other);
    return {
      stylesheets: { before, after },
      icons: { before: before - other, after: Math.max(0, after - other) },
    };
  }
}

/** `precached` has the fonts that a service worker still fetches whole. */
function fontBytesOf(fonts: ShrunkFont[]): BeforeAndAfter {
  const bytes = { before: 0, after: 0 };
  for (const font of fonts.filter(({ used, precached }) => used || precached)) {
    bytes.before += font.before;
    bytes.after += font.after + (font.precached ? font.before : 0);
  }
  return bytes;
}

/** Corrects the figures for a service worker that was written after the cut, as in a bundler. */
export function withPrecached(original: Savings, precached: ReadonlySet<string>): Savings {
  const savings = structuredClone(original);
  for (const font of savings.fonts.filter(({ file }) => precached.has(file))) {
    font.precached = true;
    font.used = true;
  }
  savings.bytes = fontBytesOf(savings.fonts);
  savings.totalBytes.before += savings.bytes.before - original.bytes.before;
  savings.totalBytes.after += savings.bytes.after - original.bytes.after;
  return savings;
}

export function savingsOf(
  { survey, faces: { icons: iconFaces } }: Analysis,
  { cuts, named }: CutSite,
  { css, guardedPages }: { css: CssEstimate; guardedPages: number },
  precached: ReadonlyMap<string, unknown>,
): Savings {
  const guardable = guardableFonts(survey, iconFaces);
  for (const { report, faces, use } of cuts) {
    report.precached = faces.some(({ path }) => precached.has(path));
    if (use.onMiss === 'letters') report.showsLetters = { canGuard: guardable.has(faces[0].font) };
  }
  const bytes = fontBytesOf(cuts.map(({ report }) => report));
  const { stylesheets, icons } = css.totals();
  const scriptBytes = gzipSync(guardScript()).length;
  const [script] = guardedSheets(cuts).values();
  const isOn = script !== undefined;
  return {
    fonts: cuts.map(({ report }) => report),
    bytes,
    stylesheetBytes: stylesheets,
    iconCssBytes: icons,
    totalBytes: {
      before: bytes.before + icons.before,
      after: bytes.after + icons.after + (isOn ? scriptBytes : 0),
    },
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
    keptRules: named.kept,
    pages: survey.pageCount,
  };
}
