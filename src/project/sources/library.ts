import { glyphPicture } from '../../core/emit/glyph-svg.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { once } from '../../base/timing/compute-once.ts';
import type { GlyphSource, Icon } from '../../providers/contract.ts';
import { loadRenderer } from '../../svg/resvg.ts';
import { Cache } from '../../base/cache/cache.ts';
import { openOffers, type Offer } from './offers.ts';
import type { ConfigData } from '../edit/json-changes.ts';
import { Drawer } from '../../core/plan/draw.ts';
import { searchEntries, searcher } from './search.ts';
import { findIcon } from '../../core/select/listed-icons.ts';
import { orderedStyles } from '../../core/select/open-sources.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';

/** Every icon that a project could use: its config's sources, and the installed packages. */
export class Library {
  readonly offers: Offer[];
  readonly warnings: string[];
  readonly entries = once(() => searchEntries(this.offers));
  readonly search = once(() => searcher(this.entries()));
  private readonly drawer = new Drawer(new Cache());

  /** `handleOf` gives each source the name by which it is asked for. */
  static async open(
    config: ConfigData,
    dir: string,
    handleOf = ({ handle }: Offer): string => handle,
  ): Promise<Library> {
    const warnings: string[] = [];
    const offers = await openOffers(config, dir, (message) => warnings.push(message));
    return new Library(
      offers.map((offer) => ({ ...offer, handle: handleOf(offer) })),
      warnings,
    );
  }

  private constructor(offers: Offer[], warnings: string[]) {
    this.offers = offers;
    this.warnings = warnings;
  }

  /** With no handle, the first source that has the name. */
  find(handle: string | undefined, name: string): { offer: Offer; icon: Icon } {
    const offers = this.offers.filter((offer) => handle === undefined || offer.handle === handle);
    for (const offer of offers) {
      const icon = findIcon(offer.catalogue, name);
      if (icon) return { offer, icon };
    }
    if (offers.length === 0) {
      const handles = [...new Set(this.offers.map((offer) => offer.handle))].join(', ');
      throw new IconweldError(
        `There is no source "${handle ?? name}". ${handles ? `Use one of ${handles}, or install` : 'Install'} an icon package.`,
      );
    }
    const hint = didYouMean(
      name,
      offers.flatMap(({ catalogue }) => catalogue.names()),
    );
    throw new IconweldError(
      `There is no icon "${name}"${handle ? ` in ${handle}` : ''}.${hint} Search for a name that exists.`,
    );
  }

  /** An icon's styles, its default first. */
  stylesOf(offer: Offer, icon: Icon): string[] {
    return orderedStyles([offer]).filter((style) => icon.styles.includes(style));
  }

  glyphSource(handle: string | undefined, name: string, style?: string): GlyphSource {
    const { offer, icon } = this.find(handle, name);
    const styles = this.stylesOf(offer, icon);
    if (style && !styles.includes(style))
      throw new IconweldError(
        `"${name}" has no style "${style}". Use one of ${styles.join(', ')}.`,
      );
    return icon.glyph(style || styles[0]);
  }

  /** An SVG of the glyph that the icon becomes. It has nothing of the source's own markup. */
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
