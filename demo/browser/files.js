// In: what was chosen or dropped. Out: for each file, the `path` that names its icon, a `label`
// for messages, and a `read` function.

/** As by the command. macOS leaves a hidden `._home.svg` beside `home.svg`. */
const PASSED_OVER = /^\.|^node_modules$/;

/** `file.text()` knows only UTF-8. */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder({ 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0]]).decode(bytes);
}

export const chosenFile = (file) => ({
  path: file.name,
  label: file.name,
  read: () => textOf(file),
});

async function filesIn(folder, prefix) {
  const reader = folder.createReader();
  const files = [];
  // Chromium gives a folder's entries a hundred at a time.
  for (;;) {
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const entry of entries.filter(({ name }) => !PASSED_OVER.test(name))) {
      const path = prefix + entry.name;
      const file = () => new Promise((resolve, reject) => entry.file(resolve, reject));
      if (entry.isDirectory) files.push(...(await filesIn(entry, `${path}/`)));
      else files.push({ path, label: entry.fullPath.slice(1), read: () => file().then(textOf) });
    }
  }
}

/** One folder is like a source's `dir`, and is no part of the names. Of several, each is a subfolder. */
export async function droppedFiles({ items }) {
  // The items can be read only until the first `await`.
  const dropped = [...items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const lists = dropped.map(({ entry, file }) =>
    entry?.isDirectory
      ? filesIn(entry, dropped.length > 1 ? `${entry.name}/` : '')
      : chosenFile(file),
  );
  return (await Promise.all(lists)).flat();
}
