import { plural } from '../../base/text/figures.ts';
import { byId, h, part } from '../dom.ts';
import type { Client } from './client.ts';
import { glyphOf } from './inspector.ts';
import type { SelectedIcon, StudioState } from '../../studio/page-data.ts';
import { updateChildren } from './redraw.ts';

/** Thousands of chips would slow each change. */
const CHIPS_AT_A_TIME = 300;
const MAX_CHIPS_WITHOUT_FILTER = 12;

/** A chip for each selected icon, which opens it. */
export class Chips {
  private icons: SelectedIcon[] = [];
  private current: SelectedIcon | undefined;
  private limit = CHIPS_AT_A_TIME;
  private readonly find = byId<HTMLInputElement>('find');
  private readonly onOpen: (finalName: string) => void;

  constructor(onOpen: Chips['onOpen']) {
    this.onOpen = onOpen;
    this.find.addEventListener('input', () => this.draw());
    byId('more').addEventListener('click', () => {
      const first = this.limit;
      this.limit += CHIPS_AT_A_TIME;
      this.draw();
      (byId('selection').children[first] as HTMLElement).focus();
    });
  }

  show(icons: SelectedIcon[], current: SelectedIcon | undefined): void {
    this.icons = icons;
    this.current = current;
    this.draw();
  }

  private draw(): void {
    const query = this.find.value.trim().toLowerCase();
    const found = this.icons.filter(({ finalName, name }) =>
      `${finalName} ${name}`.toLowerCase().includes(query),
    );
    const chips = found.slice(0, this.limit).map((icon) => this.chip(icon));
    updateChildren(byId('selection'), chips, byId('selection-title'));
    this.find.hidden = this.icons.length <= MAX_CHIPS_WITHOUT_FILTER && !this.find.value;
    byId('more').hidden = chips.length === found.length;
    byId('more').textContent = `Show more of the ${found.length.toLocaleString()}`;
    byId('selection-note').hidden = found.length > 0;
    byId('selection-note').textContent = query
      ? 'No selected icon has such a name.'
      : 'Pick icons, or drop SVG files, a folder or a font on this page.';
  }

  private chip(icon: SelectedIcon): HTMLElement {
    const { finalName, styles, places } = icon;
    const chip = h(
      'button',
      { type: 'button', id: `chip-${finalName}`, 'aria-current': String(icon === this.current) },
      glyphOf(styles[0]),
      finalName,
      places.length > 0 && h('small', {}, 'scanned'),
    );
    chip.addEventListener('click', () => this.onOpen(finalName));
    return chip;
  }
}

/** The icons that the config lists and the font lacks. */
export function showBroken({ broken }: StudioState, client: Client): void {
  const rows = broken.map(({ source, name, message }) => {
    const remove = h('button', { type: 'button', 'aria-label': `Remove ${name}` }, 'Remove');
    remove.addEventListener('click', ({ detail }) => {
      // The second click of a double click lands on the row that moved up.
      if (detail <= 1) client.edit({ kind: 'select', on: false, icons: [[source, name]] });
    });
    const text = h('p', {}, h('strong', {}, name), '\n', message);
    return h('li', { 'data-source': source }, text, remove);
  });
  updateChildren(part('broken', 'ul'), rows, byId('selection-title'));
  part('broken', 'summary').textContent = `${plural(broken.length, 'icon')} cannot be built`;
  byId('broken').hidden = broken.length === 0;
}
