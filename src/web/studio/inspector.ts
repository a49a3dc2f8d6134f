import { byId, h } from '../dom.ts';
import { urlWithQuery, type Client } from './client.ts';
import { IconFields, type Locate } from './icon-fields.ts';
import type { SelectedIcon, StudioState } from '../../studio/page-data.ts';
import { updateChildren } from './redraw.ts';

export function glyphOf({ classes, text }: SelectedIcon['styles'][number]): HTMLElement {
  return h('i', { class: classes, 'aria-hidden': 'true' }, text);
}

function comparison({ source, name, finalName }: SelectedIcon, state: StudioState): HTMLElement {
  const figure = (caption: string, attributes: Record<string, string>): HTMLElement =>
    h(
      'figure',
      {},
      h('div', {}, h('img', { alt: `${caption} of ${finalName}`, ...attributes })),
      h('figcaption', { class: '_note' }, caption),
    );
  return h(
    'div',
    { class: '_pair' },
    // In an <img>, an SVG runs no script and loads nothing.
    figure('The SVG', {
      class: '_original',
      src: urlWithQuery('/original.svg', { source, name, v: state.catalogueRevision }),
    }),
    figure('The glyph', {
      src: urlWithQuery('/glyph.svg', { icon: finalName, v: state.revision }),
    }),
  );
}

function besideText(icon: SelectedIcon): HTMLElement {
  const samples = [12, 16, 24, 36].map((size) => {
    const sample = h('span', {}, glyphOf(icon.styles[0]), ` ${size} px`);
    sample.style.fontSize = `${size}px`;
    return sample;
  });
  return h('p', { class: '_sizes' }, ...samples);
}

function description(icon: SelectedIcon, state: StudioState): HTMLElement[] {
  const { finalName, styles, collidesAs, places } = icon;
  const collision = collidesAs
    ? [`Another icon or class is named "${collidesAs}". Keep this name, or give it another.`]
    : [];
  const markup = styles.map((style) =>
    h('p', { class: '_sizes' }, glyphOf(style), h('code', {}, `${style.classes} ${style.text}`)),
  );
  return [
    h('h2', {}, finalName),
    ...(icon.layout ? [comparison(icon, state)] : []),
    ...[...collision, ...icon.warnings].map((warning) => h('p', { class: '_warning' }, warning)),
    besideText(icon),
    h('div', {}, ...markup),
    ...(places.length > 0
      ? [h('p', { class: '_note' }, `Found by the scan in ${places.join(', ')}`)]
      : []),
  ];
}

/**
 * `id` is `source:name`. One drawing may be listed under several names, and `others` are the names
 * to skip.
 */
function locator(id: string, others: string[]): Locate {
  return (icons) =>
    icons.find(
      ({ parts, finalName }) =>
        parts.some((part) => part.join(':') === id) && !others.includes(finalName),
    );
}

/** The panel that shows one selected icon, with the fields that change it. */
export class Inspector {
  icon: SelectedIcon | undefined;
  private locate: Locate = () => undefined;
  private fields: IconFields | undefined;
  private readonly client: Client;

  constructor(client: Client) {
    this.client = client;
    byId('remove').addEventListener('click', () => {
      if (!this.icon) return;
      // This button disappears with the icon, so focus the chip, which passes the focus on to its
      // neighbour.
      (byId(`chip-${this.icon.finalName}`) ?? byId('selection-title')).focus();
      client.edit({ kind: 'select', on: false, icons: this.icon.parts });
    });
  }

  openById(id: string): void {
    this.locate = locator(id, []);
  }

  openByName(finalName: string, icons: SelectedIcon[]): void {
    const icon = icons.find((one) => one.finalName === finalName);
    if (!icon) return;
    const others = icons
      .filter((one) => one !== icon && one.source === icon.source && one.name === icon.name)
      .map((one) => one.finalName);
    this.locate = locator(`${icon.source}:${icon.name}`, others);
  }

  show(state: StudioState): void {
    const icon = (this.icon = this.locate(state.icons));
    byId('inspector').hidden = !icon;
    updateChildren(byId('description'), icon ? description(icon, state) : []);
    if (!icon) return;
    if (this.fields?.locate !== this.locate) {
      this.fields = new IconFields(this.locate, Boolean(icon.layout), this.client);
      byId('icon-fields').replaceChildren(this.fields.element);
    }
    this.fields.show(icon);
    byId('icon-fields').hidden = icon.keepsVendorClass;
    byId('remove').hidden = icon.places.length > 0;
  }
}
