// Applies a source's options of size and position to glyphs from fonts, or says why it cannot.
import { basename } from 'node:path';
import type { Drawing } from '../../font/outline.ts';
import type { FontGlyph } from '../../providers/contract.ts';
import type { Layout } from '../../svg/layout.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import type { Selected } from '../select/listed-icons.ts';

const OPTIONS = 'The options of size and position, such as "padding" and "fixedWidth",';

/** What a layout adds to a drawing's cache key. */
export function layoutKey(layout: Layout | undefined): string {
  return layout ? ` ${JSON.stringify(layout)}` : '';
}

export async function placed(drawing: Drawing, layout: Layout | undefined): Promise<Drawing> {
  return layout ? (await import('../../svg/layout.ts')).layOutAgain(drawing, layout) : drawing;
}

/** The warning for layout options on a variable font, which is subset and not redrawn. */
export function variableFontWarning({ font }: FontGlyph): string {
  return `${OPTIONS} do nothing to ${basename(font)}, since it stays variable. Give each of its "axes" one number, or leave those options out.`;
}

/** Drops the layout options, with a warning, since `vendorClasses` keeps the vendors' own fonts. */
export function asVendorsDraw(selection: Selected[], reporter: Reporter): Selected[] {
  return selection.map((selected) => {
    const { icon, source } = selected;
    if (!icon.unplaced) return selected;
    reporter.warn(
      `${OPTIONS} do nothing to ${source.catalogue.packageInfo}, since "vendorClasses" keeps its own fonts. Leave them out, or build without "vendorClasses".`,
    );
    return { ...selected, icon: icon.unplaced };
  });
}
