// Lists the files that were dropped on the page, including those inside folders.
import { plural } from '../../base/text/figures.ts';
import { addNote, setError } from './messages.ts';

export interface PendingFile {
  name: string;
  /** Starts at the folder that was dropped. */
  path: string;
  read(): Promise<ArrayBuffer>;
  /** The style.css beside IcoMoon's selection.json, to which classes may have been added. */
  stylesheet?: PendingFile;
}

const FONT = /\.(woff2?|[ot]tf)$/i;
const ICOMOON = /(^selection|\.icomoon)\.json$/i;
const MAX_NAMED = 5;

export function pendingFile(file: File): PendingFile {
  return { name: file.name, path: file.name, read: () => file.arrayBuffer() };
}

async function filesIn(entry: FileSystemEntry): Promise<PendingFile[]> {
  if (entry.isFile) {
    const open = (): Promise<File> =>
      new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [
      { name: entry.name, path: entry.fullPath, read: async () => (await open()).arrayBuffer() },
    ];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const entries: FileSystemEntry[] = [];
  // A browser lists a folder in parts.
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (more.length === 0) break;
    entries.push(...more);
  }
  const visible = entries
    .filter(({ name }) => !name.startsWith('.'))
    .toSorted((a, b) => a.name.localeCompare(b.name));
  return (await Promise.all(visible.map(filesIn))).flat();
}

function stylesheetOf(file: PendingFile, files: PendingFile[]): PendingFile | undefined {
  if (!/^selection.*\.json$/i.test(file.name)) return undefined;
  const folder = file.path.slice(0, -file.name.length);
  return files.find(({ path }) => path === `${folder}style.css`);
}

/** Attaches each IcoMoon stylesheet to its set, since it is no source of its own. */
export function attachStylesheets(files: PendingFile[]): PendingFile[] {
  const attached = new Set(files.map((file) => stylesheetOf(file, files)));
  return files
    .filter((file) => !attached.has(file))
    .map((file) => ({ ...file, stylesheet: stylesheetOf(file, files) }));
}

/** A font's download has the same icons in several files, of which one is enough. */
function worthAdding(files: PendingFile[]): PendingFile[] {
  const sets = files.filter(({ name }) => ICOMOON.test(name));
  if (sets.length > 0) return sets.flatMap((set) => [set, stylesheetOf(set, files) ?? []].flat());
  const stem = ({ name }: PendingFile): string => name.replace(/\.\w+$/, '');
  const fonts = new Map(files.filter(({ name }) => FONT.test(name)).map((one) => [stem(one), one]));
  return files.filter((file) =>
    fonts.has(stem(file))
      ? fonts.get(stem(file)) === file
      : /\.svg$|^config\.json$/i.test(file.name),
  );
}

async function readFolder(folder: FileSystemEntry): Promise<PendingFile[]> {
  const all = await filesIn(folder).catch(() => undefined);
  const wanted = new Set(worthAdding(all ?? []));
  const others = all?.filter((file) => !wanted.has(file)).map(({ name }) => name) ?? [];
  const names = others.slice(0, MAX_NAMED).join(', ') + (others.length > MAX_NAMED ? ', …' : '');
  const fault = all
    ? `The folder ${folder.name} has no SVG file or font.`
    : `The browser cannot read the folder ${folder.name}. Choose its files with "Add files".`;
  setError(`folder ${folder.name}`, wanted.size === 0 ? fault : undefined);
  if (wanted.size > 0 && others.length > 0)
    addNote(
      `Left out ${plural(others.length, 'other file')} of the folder ${folder.name}: ${names}`,
    );
  return [...wanted];
}

/** Must be called during the event, after which the browser empties `items`. */
export async function droppedFiles({ items }: DataTransfer): Promise<PendingFile[]> {
  const lists = [...items].map(async (item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    if (entry?.isDirectory) return readFolder(entry);
    return file ? [pendingFile(file)] : [];
  });
  return (await Promise.all(lists)).flat();
}
