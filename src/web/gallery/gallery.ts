// The gallery's script. It shows the icons in the page's embedded data as a searchable grid.
import type { GalleryData } from '../../core/emit/gallery/page-data.ts';
import { addOptions, byId, h, setUpPage } from '../dom.ts';
import { VirtualGrid } from '../virtual-grid.ts';
import { copy } from './copy.ts';
import { examples } from './examples.ts';
import { setUpPrinting } from './print.ts';
import { searchIn } from './search.ts';
import { iconElement, tileElement, tilesOf, type Tile } from './tiles.ts';

const data = JSON.parse(byId('data').textContent ?? '') as GalleryData;
const tiles = tilesOf(data);
const find = searchIn(tiles, data.prefix);
let shown = tiles;

const [search, size, colour] = ['search', 'size', 'colour'].map((id) => byId<HTMLInputElement>(id));
const [sourceFilter, styleFilter, copyKind] = ['source', 'style', 'copy'].map((id) =>
  byId<HTMLSelectElement>(id),
);

// Long names get wider tiles, as long as two fit on a phone.
const longestName = tiles.reduce((most, { name }) => Math.max(most, name.length), 0);
const widthForNames = Math.min(152, Math.max(112, 5 * longestName));
const hasOldNames = tiles.some(({ deprecatedNames }) => deprecatedNames);

let glyphSize = size.valueAsNumber;
const grid = new VirtualGrid(byId('icons'), {
  cellSize: () => ({
    width: Math.max(widthForNames, glyphSize + 56),
    height: glyphSize + (hasOldNames ? 122 : 104),
  }),
  render: (index) => tileElement(shown[index]),
});

function summary(): string {
  if (shown.length === 0) return 'No icon matches. Try fewer words or another filter.';
  const count = new Set(shown.map(({ name }) => name)).size;
  const total = data.icons.length;
  const icons = `${count.toLocaleString()} of ${total.toLocaleString()} icon${total === 1 ? '' : 's'}`;
  return shown.length === count
    ? `${icons}.`
    : `${shown.length.toLocaleString()} tiles show the styles of ${icons}.`;
}

function filter(): void {
  const source = sourceFilter.value && data.sources[Number(sourceFilter.value)];
  shown = find(search.value)
    .filter((tile) => !source || tile.source === source)
    .filter(({ style }) => ['', style].includes(styleFilter.value));
  byId('count').textContent = summary();
  byId('hint').hidden = shown.length === 0;
  grid.reset(shown.length);
}

function filterFromTop(): void {
  const section = byId('browse');
  if (section.getBoundingClientRect().top < 0) section.scrollIntoView();
  filter();
}

function resize(): void {
  glyphSize = size.valueAsNumber;
  document.body.style.setProperty('--glyph-size', `${glyphSize}px`);
  grid.redraw();
}

/** Until a colour is chosen, the icons and the colour input follow the theme's text colour. */
function recolour(): void {
  const isChosen = colour.value !== colour.defaultValue;
  document.body.style.setProperty('--glyph-colour', isChosen ? colour.value : '');
  if (isChosen) return;
  colour.defaultValue = getComputedStyle(document.body).getPropertyValue('--text').trim();
  colour.value = colour.defaultValue;
}

function applyControls(): void {
  // The scroll position that a browser puts back belongs to the values that it puts back.
  grid.forgetPlace();
  resize();
  recolour();
  filter();
}

function offerLigatures(): void {
  const widthOf = ({ name, ems = 1 }: Tile): number => name.length + 2 * ems;
  const withLigature = tiles.filter((tile) => tile.ligatureClasses);
  const { name, ligatureClasses } =
    withLigature.toSorted((a, b) => widthOf(a) - widthOf(b)).at(0) ?? {};
  if (!ligatureClasses) return;
  addOptions(copyKind, [['ligature', 'Copy ligature']]);
  byId('ligatures').append(
    'Names are ligatures too: ',
    h('code', {}, `<i class="${ligatureClasses}">${name}</i>`),
    ' draws ',
    iconElement(ligatureClasses, name),
  );
}

setUpPage();
setUpPrinting(tiles, () => shown);
addOptions(
  sourceFilter,
  data.sources.map(({ name }, index) => [String(index), name]),
);
addOptions(
  styleFilter,
  [...new Set(tiles.map(({ style }) => style))].map((style) => [style, style]),
);
offerLigatures();
for (const control of [search, sourceFilter, styleFilter])
  control.addEventListener('input', filterFromTop);
search.addEventListener('keydown', (event) => {
  if (event.key !== 'ArrowDown') return;
  event.preventDefault();
  grid.focusInSight();
});
size.addEventListener('input', resize);
colour.addEventListener('input', recolour);
byId('theme').addEventListener('click', recolour);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', recolour);
byId('icons').addEventListener('click', (event) => {
  const index = grid.indexOf(event);
  if (index !== undefined) void copy(shown[index], copyKind.value);
});
// After Back, a browser puts the controls' values back once this script has run, and fires no `input`.
window.addEventListener('pageshow', applyControls);

byId('examples').append(...examples(data));
for (const part of document.querySelectorAll<HTMLElement>('[data-helpers]'))
  part.hidden = data.cssChoices.length === 0;
applyControls();
