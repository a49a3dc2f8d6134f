// Picks the icon-related files out of what pages downloaded, and adds up their bytes.
import { gzipSync } from 'node:zlib';
import { IconSets } from '../../site/css/icon-sets.ts';
import { readStylesheet, usableUrls, type Stylesheet } from '../../site/css/stylesheet.ts';
import { fileNameOf } from '../../site/addresses.ts';
import { asIconFont, openFont } from '../../site/fonts/icon-font.ts';
import { fontStem, isSliceName, isSubsetName } from '../../site/fonts/subset-name.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import { soundsLikeIconFont } from '../../site/fonts/icon-font-name.ts';
import { BLANK_FAMILY } from './named-slices.ts';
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

/** A theme's stylesheet with only a few glyph rules does not count as icon CSS. */
const MIN_ICON_RULES = 20;
const stemOf = (url: string): string => fontStem(fileNameOf(url));

/**
 * Stores downloads with one buffer for equal bodies, so that each is parsed once and memory does
 * not grow with the number of pages.
 */
export class DownloadStore {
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

  /** The bodies that are icon fonts. `inline` holds the pages' inline stylesheets. */
  async iconFonts(inline: Stylesheet[] = []): Promise<Set<Buffer>> {
    const fonts = this.ofKind('font');
    const subsetStems = new Set(fonts.flatMap(({ url }) => (isSubsetName(url) ? stemOf(url) : [])));
    const sheets = once(() => [
      ...inline,
      ...this.ofKind('stylesheet').map(({ body }) => this.sheetOf(body)),
    ]);
    const sets = once(() => new IconSets(sheets()));
    const holdsIcons = async ({ url, body }: Download): Promise<boolean> => {
      // An unreadable font counts as an icon font, so that no budget is met by mistake.
      const font = await openFont(body, url).catch(() => undefined);
      const families = sheets()
        .flatMap(({ faces }) => faces)
        .filter((face) => usableUrls(face).some((one) => stemOf(one.url) === stemOf(url)))
        .map(({ family }) => family);
      return !font || asIconFont(font, families, sets()) !== undefined;
    };
    const found = new Set<Buffer>();
    for (const font of fonts)
      if (subsetStems.has(stemOf(font.url)) || (await holdsIcons(font))) found.add(font.body);
    return found;
  }

  /**
   * Returns a function that picks the distinct icon-related files from a list of stored downloads.
   */
  async iconFiles(inline: Stylesheet[]): Promise<(downloads: Download[]) => IconFile[]> {
    const fonts = await this.iconFonts(inline);
    const stems = new Set(
      this.ofKind('font').flatMap(({ url, body }) => (fonts.has(body) ? stemOf(url) : [])),
    );
    const isForIcons = ({ body }: Download): boolean => {
      const sheet = this.sheetOf(body);
      return (
        // These stand in for icon rules that are gone: named slices, or the mark of an earlier release.
        body.includes(BLANK_FAMILY) ||
        body.includes('iw-guard') ||
        sheet.faces.some(
          (face) =>
            soundsLikeIconFont(face.family) ||
            usableUrls(face).some((one) => stems.has(stemOf(one.url))),
        ) ||
        new IconSets([sheet]).all.shown.filter(({ text }) => /\p{Co}/u.test(text)).length >=
          MIN_ICON_RULES
      );
    };
    // Go by URL, so that a stylesheet that counts on one of the compared sites counts on both.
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
