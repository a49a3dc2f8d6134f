import { byId, h, toast } from '../dom.ts';
import { urlWithQuery, request, showErrorsOf, type Client } from './client.ts';
import type { StudioCatalogue, StudioSource, StudioState } from '../../studio/page-data.ts';
import { Pictures } from './pictures.ts';
import { VirtualGrid } from '../virtual-grid.ts';

interface Entry {
  source: StudioSource;
  name: string;
  styles: string[];
}

/** What a selected icon's tile shows. */
interface Mark {
  badge: string;
  places: string[];
}

const control = (id: string): HTMLSelectElement => byId(id);
const idOf = ({ source, name }: Entry): string => `${source.key}:${name}`;

function setOptions(
  select: HTMLSelectElement,
  all: string,
  options: [value: string, label: string][],
): void {
  const { value } = select;
  select.replaceChildren(
    ...[['', all], ...options].map(([key, label]) => new Option(label, key, false, key === value)),
  );
}

/** The search box, the filters and the grid. */
export class Picker {
  sources: StudioSource[] = [];
  private all: Entry[] = [];
  private found: Entry[] = [];
  private shown: Entry[] = [];
  private selected = new Map<string, Mark>();
  /** The index where a Shift-click's range starts. */
  private anchor = 0;
  private revision = 0;
  private searches = 0;
  /** True from the loading of a catalogue until its tiles are drawn. */
  private isReloaded = false;
  private readonly client: Client;
  private readonly onPick: (id: string) => void;
  private readonly pictures = new Pictures();
  private readonly element = byId('icons');
  private readonly grid = new VirtualGrid(this.element, {
    cellSize: () =>
      control('view').value === 'list'
        ? { width: Infinity, height: 50 }
        : { width: 112, height: 118 },
    render: (index) => this.tile(this.shown[index]),
    onMove: (index, { shiftKey }) => (shiftKey ? this.pick(index, true) : (this.anchor = index)),
  });

  constructor(client: Client, onPick: Picker['onPick']) {
    this.client = client;
    this.onPick = onPick;
    byId('search').addEventListener('input', () =>
      showErrorsOf(
        'search',
        this.search().then((isLatest) => isLatest && this.filter()),
      ),
    );
    byId('search').addEventListener('keydown', (event) => {
      if (event.key !== 'ArrowDown') return;
      event.preventDefault();
      this.grid.focus(0);
    });
    for (const id of ['source', 'style', 'only', 'view'])
      control(id).addEventListener('input', () => this.filter());
    this.element.addEventListener('click', (event) => {
      const index = this.grid.indexOf(event);
      if (index !== undefined) this.pick(index, event.shiftKey);
    });
    this.element.addEventListener('keydown', (event) => {
      if (event.key !== 'a' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.set(this.shown, !this.shown.every((entry) => this.selected.has(idOf(entry))));
    });
  }

  async load(revision: number): Promise<void> {
    if (revision === this.revision) return;
    this.pictures.forget();
    const { sources, icons } = (await (await request('/api/catalogue')).json()) as StudioCatalogue;
    this.sources = sources;
    this.all = icons.map(([index, name, styles]) => ({ source: sources[index], name, styles }));
    setOptions(
      control('source'),
      'All sources',
      sources.map(({ identity, label }) => [identity, label]),
    );
    setOptions(
      control('style'),
      'All styles',
      [...new Set(sources.flatMap(({ styles }) => styles))].map((style) => [style, style]),
    );
    await this.search();
    this.revision = revision;
    this.isReloaded = true;
  }

  showSelection({ icons, broken }: StudioState): void {
    this.selected.clear();
    for (const { source, name } of broken)
      this.selected.set(`${source}:${name}`, { badge: 'left out', places: [] });
    for (const { parts, name, finalName, collidesAs, places } of icons) {
      const renamed = finalName === name ? '' : `as ${finalName}`;
      const badge = collidesAs ? 'collides' : places.length > 0 ? 'scanned' : renamed;
      for (const part of parts) this.selected.set(part.join(':'), { badge, places });
    }
    if (this.isReloaded) this.filterKeepingPlace();
    else this.markTiles();
    this.isReloaded = false;
  }

  /** Returns false if a later search has started meanwhile. */
  private async search(): Promise<boolean> {
    const q = control('search').value.trim();
    const number = ++this.searches;
    const icons = this.all;
    const found = q
      ? ((await (await request(urlWithQuery('/api/search', { q }))).json()) as number[]).map(
          (index) => icons[index],
        )
      : icons;
    if (number !== this.searches) return false;
    this.found = found;
    return true;
  }

  private filter(): void {
    this.applyFilters();
    this.anchor = 0;
    this.grid.reset(this.shown.length);
  }

  /** The focus and a range's start stay on their icons, wherever those are now. */
  private filterKeepingPlace(): void {
    const before = this.shown;
    this.applyFilters();
    const newIndexOf = (index: number): number => {
      const old = before.at(index);
      return this.shown.findIndex(
        ({ source, name }) => name === old?.name && source.identity === old.source.identity,
      );
    };
    const current = newIndexOf(this.grid.current);
    const hasMoved = current !== this.grid.current;
    // If the icon is gone, no other tile gets the focus, since the next key would change that one.
    if (current < 0 && this.hasFocus()) byId('count').focus({ preventScroll: true });
    this.anchor = Math.max(0, newIndexOf(this.anchor));
    this.grid.reset(this.shown.length, Math.max(0, current));
    if (hasMoved && this.hasFocus()) this.grid.focus(current);
  }

  private hasFocus(): boolean {
    return this.element.contains(document.activeElement);
  }

  private applyFilters(): void {
    const [source, style, only, view] = ['source', 'style', 'only', 'view'].map(
      (id) => control(id).value,
    );
    this.shown = this.found.filter((entry) => {
      const icon = only ? this.selected.get(idOf(entry)) : undefined;
      const isWanted = !only || (only === 'scanned' ? icon?.places.length : icon);
      return (
        isWanted &&
        (!source || entry.source.identity === source) &&
        (!style || entry.styles.includes(style))
      );
    });
    const count = this.shown.length;
    const all = this.all.length;
    byId('count').textContent =
      count > 0
        ? `${count.toLocaleString()} of ${all.toLocaleString()}. Click or press Space to select; Shift takes a range.`
        : all > 0
          ? 'No icon matches. Try fewer words or another filter.'
          : 'No icon package is installed. Drop in SVG files, or run: npm install --save-dev @fortawesome/fontawesome-free';
    this.element.classList.toggle('_list', view === 'list');
  }

  private tile(entry: Entry): HTMLElement {
    const { source, name, styles } = entry;
    const { label } = source;
    const picture = h('span', { class: '_picture', 'aria-hidden': 'true' });
    this.pictures.fill(picture, `${idOf(entry)}:${control('style').value}`);
    const detail =
      control('view').value === 'list' && styles.length > 1
        ? `${label} · ${styles.join(', ')}`
        : label;
    const parts = [
      picture,
      h('span', { class: '_name' }, name),
      h('span', { class: '_badge' }),
      h('small', {}, detail),
    ];
    return this.mark(
      h('button', { type: 'button', class: '_tile', 'data-id': idOf(entry) }, ...parts),
    );
  }

  private mark(tile: HTMLElement): HTMLElement {
    const icon = this.selected.get(tile.dataset.id ?? '');
    tile.setAttribute('aria-pressed', String(Boolean(icon)));
    tile.children[2].textContent = icon?.badge ?? '';
    return tile;
  }

  private markTiles(): void {
    for (const tile of this.element.querySelectorAll<HTMLElement>('._tile')) this.mark(tile);
  }

  private pick(index: number, asRange: boolean): void {
    const id = idOf(this.shown[index]);
    this.onPick(id);
    if (asRange)
      return this.set(
        this.shown.slice(Math.min(index, this.anchor), Math.max(index, this.anchor) + 1),
        true,
      );
    this.anchor = index;
    const icon = this.selected.get(id);
    if (icon?.places.length) toast(`It stays while ${icon.places[0]} uses it`);
    this.set([this.shown[index]], !icon);
  }

  /** Shows the change at once. The server's reply then confirms or corrects it. */
  private set(entries: Entry[], on: boolean): void {
    const changed = entries.filter((entry) => this.selected.has(idOf(entry)) !== on);
    for (const entry of changed) {
      if (on) this.selected.set(idOf(entry), { badge: '', places: [] });
      else this.selected.delete(idOf(entry));
    }
    this.markTiles();
    if (changed.length > 0)
      this.client.edit(
        {
          kind: 'select',
          on,
          icons: changed.map(({ source, name }) => [source.key, name]),
        },
        `select ${idOf(changed[0])}`,
      );
  }
}
