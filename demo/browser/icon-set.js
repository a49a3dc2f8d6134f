// A set has `icons` by name, their `font`, the `lock` of code points, and the icons that were
// `removed`. A change gives a new set, so one that fails loses nothing.
import { askWorker, WorkerError } from './ask-worker.js';

export const EMPTY_SET = { icons: new Map(), lock: new Map(), removed: [] };

const MAX_NAMED = 3;

export const unicodeLabel = (codePoint) =>
  `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;

function noteList(note, lead, items) {
  const more = items.length > MAX_NAMED ? ` and ${items.length - MAX_NAMED} more` : '';
  if (items.length > 0) note(`${lead}: ${items.slice(0, MAX_NAMED).join(', ')}${more}.`);
}

async function withFont({ icons, lock, removed }) {
  if (icons.size === 0) return { icons, lock, removed };
  const font = await askWorker('makeFont', [...icons.values()], [...lock]);
  return { icons, font, lock: new Map(font.lock), removed };
}

function numbered(icon, isTaken) {
  let number = 2;
  while (isTaken(`${icon.name}-${number}`)) number++;
  return { ...icon, name: `${icon.name}-${number}`, spelling: `${icon.spelling}-${number}` };
}

/** In a clash both icons stay, and the newcomer gets another name or code point. */
async function withIcons(set, newcomers, note) {
  const icons = new Map(set.icons);
  const lock = new Map(set.lock);
  const wanted = new Set(newcomers.map(({ name }) => name));
  const isTaken = (name) => icons.has(name) || wanted.has(name);
  const repeated = [];
  const renamed = [];
  const moved = [];
  for (const newcomer of newcomers) {
    const { svg, label, pin, nameOfFile } = newcomer;
    if ([...icons.values()].some((one) => one.nameOfFile === nameOfFile && one.svg === svg)) {
      repeated.push(label);
      continue;
    }
    const icon = icons.has(newcomer.name) ? numbered(newcomer, isTaken) : newcomer;
    if (icon !== newcomer) renamed.push(`${label} is ${icon.spelling}`);
    icons.set(icon.name, icon);
    if (pin === undefined) continue;
    const [holder] = [...lock].find(([key, code]) => code === pin && key !== icon.name) ?? [];
    if (holder) moved.push(`${label} (${unicodeLabel(pin)} is kept for ${holder})`);
    else lock.set(icon.name, pin);
  }
  const next = await withFont({ ...set, icons, lock });
  noteList(note, 'Already in the set', repeated);
  noteList(note, 'Added with another code point', moved);
  noteList(note, 'Added with a number, since another icon has the name', renamed);
  return next;
}

export async function addFiles(set, files, { note, setRefusal, progress }) {
  const svgFiles = files.filter(({ path }) => /\.svg$/i.test(path));
  const others = files.filter((file) => !svgFiles.includes(file)).map(({ label }) => label);
  noteList(note, 'Left out, since they are not SVG files', others);
  if (svgFiles.length === 0) throw new Error('No SVG file was found.');

  const newcomers = [];
  // A folder lists its files in any order, which must not decide a clash.
  svgFiles.sort((a, b) => (a.path < b.path ? -1 : 1));
  for (const [index, { path, label, read }] of svgFiles.entries()) {
    progress(`Reading file ${index + 1} of ${svgFiles.length}…`);
    try {
      const icon = await askWorker('makeIcon', path, await read());
      newcomers.push({ ...icon, label, nameOfFile: icon.name });
      setRefusal(label, undefined);
    } catch (error) {
      if (error instanceof WorkerError) throw error;
      setRefusal(label, `${label} was not added. ${error.message}`);
    }
  }
  progress('Making the font…');
  return withIcons(set, newcomers, note);
}

export function removeIcon(set, name) {
  const icons = new Map(set.icons);
  if (!icons.delete(name)) return set;
  return withFont({ ...set, icons, removed: [...set.removed, set.icons.get(name)] });
}

/** Brings back the icon that was removed last. */
export function undoRemoval(set, note) {
  return withIcons({ ...set, removed: set.removed.slice(0, -1) }, set.removed.slice(-1), note);
}
