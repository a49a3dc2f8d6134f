// Of two fonts with one class prefix, the later stylesheet wins. A build has one stylesheet for all
// pages, so it only looks the same where every page loads those fonts, and in that order.
import { placesLabel } from '../../core/select/scanned-icons.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Load } from '../../core/scan/loads.ts';
import { IconSets } from '../../site/css/icon-sets.ts';
import { readStylesheet } from '../../site/css/stylesheet.ts';

interface Font {
  prefix: string;
  loads: Load[];
  /** Its stylesheets' texts and font files. Two links that share any of these load the same font. */
  fingerprints: Set<string>;
}

export interface LinkedSheet {
  dir: string;
  css: string;
  loads: Load[];
}

const SHRINK_ADVICE =
  'To keep each page as it is, delete this config and use: npx iconweld shrink DIR';

/** Add the fonts in the order in which the built stylesheet will have them. */
export class PrefixConflicts {
  private readonly fonts: Font[] = [];

  add(prefix: string, loads: Load[], fingerprints: string[] = []): void {
    const same = this.fonts.find(
      (font) =>
        font.prefix === prefix &&
        fingerprints.some((fingerprint) => font.fingerprints.has(fingerprint)),
    );
    if (!same)
      return void this.fonts.push({
        prefix,
        loads: [...loads],
        fingerprints: new Set(fingerprints),
      });
    same.loads.push(...loads);
    for (const fingerprint of fingerprints) same.fingerprints.add(fingerprint);
  }

  /** One folder may hold several fonts. `prefix` is used if no stylesheet has icon classes. */
  addSheets(sheets: LinkedSheet[], prefix: string): void {
    const read = sheets.map((sheet) => ({ ...sheet, ...contentsOf(sheet) }));
    const named = read.filter(({ prefixes }) => prefixes.length > 0);
    if (named.length === 0)
      this.add(
        prefix,
        sheets.flatMap(({ loads }) => loads),
        sheets.map(({ css }) => css),
      );
    for (const { css, loads, prefixes, files } of named) {
      // A stylesheet with no @font-face uses the fonts of the others in its folder.
      const own = files.length > 0 ? files : read.flatMap((other) => other.files);
      for (const one of prefixes) this.add(one, loads, [css, ...own]);
    }
  }

  /** `all` lists every link and import of the app, in source order. */
  notes(all: Load[]): string[] {
    return [...new Set(this.fonts.map(({ prefix }) => prefix))].flatMap((prefix) => {
      const competing = this.fonts.filter((font) => font.prefix === prefix);
      return competing.length > 1 ? conflictNotes(competing, all) : [];
    });
  }
}

function contentsOf({ dir, css }: LinkedSheet): { prefixes: string[]; files: string[] } {
  const sheet = readStylesheet(css);
  return {
    prefixes: [...new IconSets([sheet]).byPrefix].flatMap(([prefix, { codePoints }]) =>
      prefix && [...codePoints].some((one) => one >= 0xe000) ? prefix : [],
    ),
    files: sheet.faces.flatMap(({ sources }) =>
      sources.flatMap(({ url }) => (url ? `${dir} ${url.url.replace(/[?#].*/s, '')}` : [])),
    ),
  };
}

function conflictNotes(competing: Font[], all: Load[]): string[] {
  const fontOf = new Map(competing.flatMap((font) => font.loads.map((load) => [load, font])));
  const byFile = new Map<string, Map<Font, Load>>();
  for (const load of all) {
    const font = fontOf.get(load);
    if (!font) continue;
    const own = ensure(byFile, load.file, () => new Map());
    // Of two links to one font, the later counts.
    own.delete(font);
    own.set(font, load);
  }
  const pages = [...byFile.values()];
  const placesOf = (some: typeof pages): string =>
    placesLabel(some.flatMap((own) => [...own.values()].slice(-1)));
  const classes = `the classes ${competing[0].prefix}-*`;

  const missingFont = competing.find((font) => pages.some((own) => !own.has(font)));
  if (missingFont)
    return [
      `${placesOf(pages.filter((own) => !own.has(missingFont)))}: ${missingFont.loads[0].file} loads another font with ${classes}. One stylesheet gives every page both, so an icon may change or be blank. ${SHRINK_ADVICE}`,
    ];
  const others = pages.filter((own) =>
    [...own.keys()].some((font, index) => font !== competing[index]),
  );
  const order = competing.map(({ loads }) => loads[0].url).join(', then ');
  return others.length === 0
    ? []
    : [
        `${placesOf(others)}: the fonts with ${classes} are loaded in another order here. The built stylesheet has ${order}. The last one wins, so an icon may change or be blank. ${SHRINK_ADVICE}`,
      ];
}
