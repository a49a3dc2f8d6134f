// In: what pages downloaded. Out: the part of it that is there for icons, and its bytes.
import { gzipSync } from 'node:zlib';
import { IconSets } from '../../site/css/icon-sets.ts';
import { readStylesheet, usableUrls, type Stylesheet } from '../../site/css/stylesheet.ts';
import { fileNameOf } from '../../site/addresses.ts';
import { asIconFont, openFont } from '../../site/fonts/icon-font.ts';
import { fontStem, isSliceName, isSubsetName } from '../../site/fonts/subset-name.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import { ICON_FAMILY } from './findings.ts';
import type { Download } from './traffic.ts';

export interface IconFile {
  url: string;
  /** A `font` is an icon font that `shrink` did not make. */
  kind: 'font' | 'subset' | 'slice' | 'css' | 'guard';
  /** Gzipped, for CSS and the guard. */
  bytes: number;
}

export interface IconBytes {
  fonts: number;
  css: number;
  guard: number;
  total: number;
}

/** A theme's own few glyphs do not make its stylesheet one of icons. */
const MIN_ICON_RULES = 20;
const stemOf = (url: string): string => fontStem(fileNameOf(url));

/** Gives equal bodies one buffer, so that memory does not grow with the pages and each is read once. */
export class DownloadShelf {
  private readonly bodies = new Map<string, Buffer[]>();
  private readonly sheets = new Map<Buffer, Stylesheet>();
  private readonly all = new Map<Buffer, Download>();

  add(downloads: Download[]): Download[] {
    return downloads.map((download) => {
      const known = ensure(this.bodies, `${download.kind} ${download.url}`, () => []);
      const body = known.find((one) => one.equals(download.body)) ?? download.body;
      if (!this.all.has(body)) known.push(body);
      ensure(this.all, body, () => download);
      return { ...download, body };
    });
  }

  sheetOf(body: Buffer): Stylesheet {
    return ensure(this.sheets, body, () => readStylesheet(String(body)));
  }

  /** The bodies that are icon fonts. `inline` is the CSS that is in no file. */
  async iconFonts(inline: Stylesheet[] = []): Promise<Set<Buffer>> {
    const fonts = this.ofKind('font');
    const cut = new Set(fonts.flatMap(({ url }) => (isSubsetName(url) ? stemOf(url) : [])));
    const sheets = once(() => [
      ...inline,
      ...this.ofKind('stylesheet').map(({ body }) => this.sheetOf(body)),
    ]);
    const sets = once(() => new IconSets(sheets()));
    const holdsIcons = async ({ url, body }: Download): Promise<boolean> => {
      // One that cannot be read counts, so that no budget is passed by mistake.
      const font = await openFont(body, url).catch(() => undefined);
      const families = sheets()
        .flatMap(({ faces }) => faces)
        .filter((face) => usableUrls(face).some((one) => stemOf(one.url) === stemOf(url)))
        .map(({ family }) => family);
      return !font || asIconFont(font, families, sets()) !== undefined;
    };
    const found = new Set<Buffer>();
    for (const font of fonts)
      if (cut.has(stemOf(font.url)) || (await holdsIcons(font))) found.add(font.body);
    return found;
  }

  /** Gives a function that picks the icons' files from some of the shelf's downloads, each once. */
  async iconFiles(inline: Stylesheet[]): Promise<(downloads: Download[]) => IconFile[]> {
    const fonts = await this.iconFonts(inline);
    const stems = new Set(
      this.ofKind('font').flatMap(({ url, body }) => (fonts.has(body) ? stemOf(url) : [])),
    );
    const isForIcons = ({ url, body }: Download): boolean => {
      const sheet = this.sheetOf(body);
      return (
        isSubsetName(url) ||
        body.includes('iw-guard') ||
        sheet.faces.some(
          (face) =>
            ICON_FAMILY.test(face.family) ||
            usableUrls(face).some((one) => stems.has(stemOf(one.url))),
        ) ||
        new IconSets([sheet]).all.shown.filter(({ text }) => /\p{Co}/u.test(text)).length >=
          MIN_ICON_RULES
      );
    };
    // What counts on one side counts on the other.
    const sheetUrls = new Set(
      this.ofKind('stylesheet').flatMap((one) => (isForIcons(one) ? one.url : [])),
    );
    const files = new Map<Buffer, IconFile>();
    for (const [body, { url, kind }] of this.all)
      if (fonts.has(body)) {
        const part = isSliceName(url) ? 'slice' : isSubsetName(url) ? 'subset' : 'font';
        files.set(body, { url, kind: part, bytes: body.length });
      } else if (kind === 'guard' || sheetUrls.has(url))
        files.set(body, {
          url,
          kind: kind === 'guard' ? kind : 'css',
          bytes: gzipSync(body).length,
        });
    return (downloads) => [...new Set(downloads.flatMap(({ body }) => files.get(body) ?? []))];
  }

  private ofKind(wanted: Download['kind']): Download[] {
    return [...this.all.values()].filter(({ kind }) => kind === wanted);
  }
}

export function bytesOf(files: IconFile[]): IconBytes {
  const sum = (...kinds: IconFile['kind'][]): number =>
    files.reduce((total, { kind, bytes }) => total + (kinds.includes(kind) ? bytes : 0), 0);
  const fonts = sum('font', 'subset', 'slice');
  const css = sum('css');
  const guard = sum('guard');
  return { fonts, css, guard, total: fonts + css + guard };
}
