import { toast } from '../dom.ts';
import { iconMarkup, type Tile } from './tiles.ts';

/** `kind` is the chosen option of the page's "Copy" menu. */
export async function copy(tile: Tile, kind: string): Promise<void> {
  const { name, classes, text, unicode, ligatureClasses } = tile;
  const markup = iconMarkup(classes, text);
  const texts: Record<string, string> = {
    markup,
    ligature: ligatureClasses ? iconMarkup(ligatureClasses, name) : markup,
    classes,
    unicode,
    escape: `\\${unicode}`,
  };
  const lacksLigature = kind === 'ligature' && !ligatureClasses && !text;
  const note = lacksLigature ? 'No ligature draws this one. ' : '';
  try {
    await navigator.clipboard.writeText(texts[kind]);
    toast(`${note}Copied ${texts[kind]}`);
  } catch {
    // Pages served over plain HTTP have no clipboard.
    window.prompt(`${note}Copy this:`, texts[kind]);
  }
}
