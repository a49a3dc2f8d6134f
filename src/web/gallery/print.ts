import { byId } from '../dom.ts';
import { tileElement, type Tile } from './tiles.ts';

/**
 * The grid holds only the tiles near the screen, so printing uses a plain list of all matching
 * tiles.
 */
export function setUpPrinting(tiles: Tile[], shown: () => Tile[]): void {
  const sheet = byId('sheet');
  window.addEventListener('beforeprint', () => {
    sheet.replaceChildren();
    for (const tile of shown()) sheet.append(tileElement(tile));
  });
  window.addEventListener('afterprint', () => sheet.replaceChildren());
  window.addEventListener('load', () => loadFonts(tiles));
}

/** Loads every font early, since printing does not wait for one that no visible tile has needed. */
function loadFonts(tiles: Tile[]): void {
  const text = tiles.map(({ unicode }) => String.fromCodePoint(parseInt(unicode, 16))).join('');
  const fonts = new Set<string>();
  document.fonts.forEach(({ weight, family }) => {
    const quoted = family.startsWith('"') ? family : JSON.stringify(family);
    fonts.add(`${weight.split(' ')[0]} 1em ${quoted}`);
  });
  void Promise.allSettled([...fonts].map((font) => document.fonts.load(font, text)));
}
