// A set has `icons` by name, their `font`, and the `lock` of code points. A change gives a new set,
// so one that fails loses nothing.
import { askWorker, WorkerError } from './ask-worker.js';

export const EMPTY_SET = { icons: new Map(), lock: new Map() };

export const unicodeLabel = (codePoint) =>
  `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;

async function withFont(icons, lock) {
  if (icons.size === 0) return { icons, lock };
  const font = await askWorker('makeFont', [...icons.values()], [...lock]);
  return { icons, font, lock: new Map(font.lock) };
}

function refuseClash({ path, name, pin }, icons, lock) {
  const namesake = icons.get(name);
  if (namesake && namesake.path !== path)
    throw new Error(`It and ${namesake.path} are both named "${name}". Rename or remove one.`);
  const [holder] = [...lock].find(([key, codePoint]) => codePoint === pin && key !== name) ?? [];
  if (holder)
    throw new Error(`Its name pins ${unicodeLabel(pin)}, which is kept for ${holder}. Rename it.`);
}

export async function addFiles(set, files, { note, progress }) {
  const svgFiles = files.filter(({ path }) => /\.svg$/i.test(path));
  const others = files.filter((file) => !svgFiles.includes(file)).map(({ path }) => path);
  if (others.length > 0) note(`Left out, since they are not SVG files: ${others.join(', ')}.`);
  if (svgFiles.length === 0) throw new Error('No SVG file was found.');

  const icons = new Map(set.icons);
  const lock = new Map(set.lock);
  const replaced = [];
  // A folder lists its files in any order, which must not decide a clash.
  svgFiles.sort((a, b) => (a.path < b.path ? -1 : 1));
  for (const [index, { path, read }] of svgFiles.entries()) {
    progress(`Reading file ${index + 1} of ${svgFiles.length}…`);
    try {
      const icon = await askWorker('makeIcon', path, await read());
      refuseClash(icon, icons, lock);
      if (icons.has(icon.name)) replaced.push(path);
      if (icon.pin !== undefined) lock.set(icon.name, icon.pin);
      icons.set(icon.name, icon);
    } catch (error) {
      if (error instanceof WorkerError) throw error;
      note(`${path} was not added. ${error.message}`);
    }
  }
  progress('Making the font…');
  const next = await withFont(icons, lock);
  if (replaced.length > 0) note(`Replaced by the new file of that name: ${replaced.join(', ')}.`);
  return next;
}

export function removeIcon({ icons, lock }, name) {
  return withFont(new Map([...icons].filter(([other]) => other !== name)), lock);
}
