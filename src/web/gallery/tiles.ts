import type { GalleryData, GalleryExtras, IconWords } from '../../core/emit/gallery/page-data.ts';
import { h } from '../dom.ts';

/** One style of one icon. */
export interface Tile extends GalleryExtras, IconWords {
  name: string;
  source: GalleryData['sources'][number];
  style: string;
  unicode: string;
  classes: string;
}

export function tilesOf({ prefix, sources, icons }: GalleryData): Tile[] {
  return icons.flatMap(([name, styles, words]) =>
    styles.map(([style, unicode, source, extras], index): Tile => ({
      name,
      source: sources[source],
      style,
      unicode,
      classes: `${prefix} ${index > 0 ? `${prefix}-${style} ` : ''}${prefix}-${name}`,
      ...words,
      ...extras,
    })),
  );
}

export function tileElement(tile: Tile): HTMLElement {
  const { name, spelling, source, style, unicode, classes, text, ems, deprecatedNames } = tile;
  const glyph = h(
    'span',
    { class: '_glyph', 'data-shade': tile.shade },
    iconElement(classes, text),
  );
  if (ems) glyph.style.setProperty('--ems', String(ems));
  const facts = [spelling, style !== 'normal' && style, unicode, tile.mirrorInRtl && 'RTL'].filter(
    Boolean,
  );
  const old = deprecatedNames && `deprecated: ${deprecatedNames.join(', ')}`;
  const title = `${name} in ${source.name}${tile.mirrorInRtl ? ', mirrored in right-to-left text' : ''}`;
  return h(
    'button',
    { type: 'button', class: '_tile', title },
    glyph,
    h('span', { class: '_name' }, name),
    h('small', {}, facts.join(' · ')),
    old && h('small', { title: old }, old),
  );
}

export function iconElement(classes: string, text?: string): HTMLElement {
  return h('i', { class: classes, 'aria-hidden': 'true' }, text);
}

export function iconMarkup(classes: string, text = ''): string {
  return `<i class="${classes}" aria-hidden="true">${text}</i>`;
}
