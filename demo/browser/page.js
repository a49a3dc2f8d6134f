import { chosenFile, droppedFiles } from './files.js';
import { addFiles, EMPTY_SET, removeIcon, undoRemoval, unicodeLabel } from './icon-set.js';
import { note, setNote } from './notes.js';

const [status, undo, warnings, downloads, glyphs, style, input] = [
  '#status',
  '#undo',
  '#warnings',
  '#downloads',
  '#glyphs',
  '#font',
  'input',
].map((selector) => document.querySelector(selector));

let set = EMPTY_SET;
let queue = Promise.resolve();

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const line = (textContent) => element('li', { textContent });
const progress = (text) => (status.textContent = text);

/** The second click of a double click would hit whatever has moved under the pointer. */
function onSingleClick(button, act) {
  button.addEventListener('click', ({ detail }) => detail > 1 || act());
}

function tile({ name, spelling, label }) {
  const className = `si si-${spelling}`;
  const button = element('button', { textContent: 'Remove' });
  button.setAttribute('aria-label', `Remove ${spelling}`);
  onSingleClick(button, () => change(() => removeIcon(set, name)));
  const item = element('li');
  item.append(
    element('i', { className }),
    element('code', { textContent: className }),
    element('small', { textContent: unicodeLabel(set.font.codePoints[spelling]) }),
    element('small', { textContent: label }),
    button,
  );
  return item;
}

function showGlyphs() {
  const focused = [...glyphs.children].findIndex((item) => item.contains(document.activeElement));
  // In this order, an icon that is brought back returns to its place.
  const codePointOf = ({ spelling }) => set.font.codePoints[spelling];
  const icons = [...set.icons.values()].toSorted((a, b) => codePointOf(a) - codePointOf(b));
  glyphs.replaceChildren(...icons.map(tile));
  if (focused < 0) return;
  const buttons = [...glyphs.querySelectorAll('button')];
  (buttons[focused] ?? buttons.at(-1) ?? input).focus();
}

function showDownloads(files) {
  for (const { href } of downloads.children) URL.revokeObjectURL(href);
  downloads.replaceChildren(
    ...Object.entries(files).map(([extension, data]) => {
      const download = `my-icons.${extension}`;
      const href = URL.createObjectURL(new Blob([data]));
      return element('a', { download, href, textContent: download });
    }),
  );
}

function showUndo(icon) {
  if (!icon && document.activeElement === undo) input.focus({ preventScroll: true });
  undo.hidden = !icon;
  undo.textContent = icon ? `Undo removing ${icon.spelling}` : '';
}

function show() {
  const { icons, font, removed } = set;
  style.textContent = font?.css ?? '';
  warnings.replaceChildren(...(font?.warnings ?? []).map(line));
  showGlyphs();
  showUndo(removed.at(-1));
  showDownloads(font ? { ...font.fonts, css: font.css } : {});
  progress(font ? `Icons: ${icons.size}. WOFF2: ${font.fonts.woff2.length} bytes.` : 'No icons.');
}

/** Changes take turns, since each starts from the set that the last one gave. */
function change(nextSet) {
  queue = queue
    .then(async () => {
      progress('Making the font…');
      set = await nextSet();
      show();
    })
    .catch(({ message }) => progress(`Nothing was changed. ${message}`));
}

const add = (files) =>
  change(async () => addFiles(set, await files, { note, setRefusal: setNote, progress }));

onSingleClick(undo, () => change(() => undoRemoval(set, note)));
// The set lives only in this page, so the browser asks before it is left.
addEventListener('beforeunload', (event) => {
  if (set.icons.size > 0) event.preventDefault();
});
input.addEventListener('change', () => {
  if (input.files.length > 0) add([...input.files].map(chosenFile));
  // Otherwise choosing the same file again is no change.
  input.value = '';
});
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  if (event.dataTransfer.types.includes('Files')) add(droppedFiles(event.dataTransfer));
});
