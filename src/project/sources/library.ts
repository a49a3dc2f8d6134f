import { glyphPicture } from '../../core/emit/glyph-svg.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { once } from '../../base/timing/compute-once.ts';
import type { GlyphSource, Icon } from '../../providers/contract.ts';
import { loadRenderer } from '../../svg/resvg.ts';
import { Cache } from '../../base/cache/cache.ts';
import { openAvailableSources, type AvailableSource } from './available-sources.ts';
import type { ConfigData } from '../edit/json-changes.ts';
import { Drawer } from '../../core/plan/draw.ts';
import { searchEntries, searcher } from './search.ts';
import { findIcon } from '../../core/select/listed-icons.ts';
import { orderedStyles } from '../../core/select/open-sources.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';

/** Every icon that a project could use: its config's sources, and the installed packages. */
export class Library {
  readonly availableSources: AvailableSource[];
  readonly warnings: string[];
  readonly entries = once(() => searchEntries(this.availableSources));
  readonly search = once(() => searcher(this.availableSources, this.entries()));
  private readonly drawer = new Drawer(new Cache());

  /** `handleOf` gives each source the name that `find` takes. */
  static async open(
    config: ConfigData,
    dir: string,
    handleOf = ({ handle }: AvailableSource): string => handle,
  ): Promise<Library> {
    const warnings: string[] = [];
    const availableSources = await openAvailableSources(config, dir, (message) =>
      warnings.push(message),
    );
    return new Library(
      availableSources.map((available) => ({ ...available, handle: handleOf(available) })),
      warnings,
    );
  }

  private constructor(availableSources: AvailableSource[], warnings: string[]) {
    this.availableSources = availableSources;
    this.warnings = warnings;
  }

  /** With no handle, it looks in every source, and takes the first match. */
  find(handle: string | undefined, name: string): { available: AvailableSource; icon: Icon } {
    const availableSources = this.availableSources.filter(
      (available) => handle === undefined || available.handle === handle,
    );
    for (const available of availableSources) {
      const icon = findIcon(available.catalogue, name);
      if (icon) return { available, icon };
    }
    if (availableSources.length === 0) {
      const handles = [...new Set(this.availableSources.map((available) => available.handle))].join(
        ', ',
      );
      throw new IconweldError(
        `There is no source "${handle ?? name}". ${handles ? `Use one of ${handles}, or install` : 'Install'} an icon package.`,
      );
    }
    const hint = didYouMean(
      name,
      availableSources.flatMap(({ catalogue }) => catalogue.names()),
    );
    throw new IconweldError(
      `There is no icon "${name}"${handle ? ` in ${handle}` : ''}.${hint} Search for a name that exists.`,
    );
  }

  /** An icon's styles, its default first. */
  stylesOf(available: AvailableSource, icon: Icon): string[] {
    return orderedStyles([available]).filter((style) => icon.styles.includes(style));
  }

  glyphSource(handle: string | undefined, name: string, style?: string): GlyphSource {
    const { available, icon } = this.find(handle, name);
    const styles = this.stylesOf(available, icon);
    if (style && !styles.includes(style))
      throw new IconweldError(
        `"${name}" has no style "${style}". Use one of ${styles.join(', ')}.`,
      );
    return icon.glyph(style || styles[0]);
  }

  /** An SVG of the glyph that the icon becomes. None of the source's own markup is copied. */
  async picture(source: GlyphSource, size: number): Promise<string> {
    const drawn = await this.drawer.draw(source, 'normal');
    if (!drawn)
      throw new IconweldError(
        'Its package lists this icon but has no drawing of it. Choose another.',
      );
    return glyphPicture(drawn, size);
  }

  async png(source: GlyphSource, size: number): Promise<Uint8Array> {
    return (await loadRenderer()).png(await this.picture(source, size));
  }
}
