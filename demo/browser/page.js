const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
const [status, notes, downloads, glyphs, font] = [
  'status',
  'notes',
  'downloads',
  'glyphs',
  'font',
].map((id) => document.getElementById(id));

let svgs = {};
let queue = Promise.resolve();

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

function makeFont(icons) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(icons, [port2]);
  port1.start();
  return new Promise((resolve) => port1.addEventListener('message', ({ data }) => resolve(data)));
}

/** `file.text()` knows only UTF-8. */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder({ 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0]]).decode(bytes);
}

function show({ fonts, codePoints, css }) {
  font.textContent = css;
  glyphs.replaceChildren(
    ...Object.keys(codePoints).map((name) => {
      const item = element('li');
      item.append(element('i', { className: `si si-${name}` }), name);
      return item;
    }),
  );
  for (const { href } of downloads.children) URL.revokeObjectURL(href);
  downloads.replaceChildren(
    ...Object.entries({ ...fonts, css }).map(([extension, data]) => {
      const download = `my-icons.${extension}`;
      const href = URL.createObjectURL(new Blob([data]));
      return element('a', { download, href, textContent: download });
    }),
  );
}

async function add(files) {
  status.textContent = 'Making the font…';
  const next = { ...svgs };
  for (const file of files) {
    const words = file.name
      .replace(/\.svg$/i, '')
      .normalize()
      .match(/[\p{L}\p{M}\d]+/gu);
    next[words?.join('-') ?? 'icon'] = await textOf(file);
  }
  const result = await makeFont(next);
  const lines = result.error?.split('\n') ?? result.warnings;
  notes.replaceChildren(...lines.map((textContent) => element('li', { textContent })));
  if (result.error) throw new Error('These files were not added.');
  svgs = next;
  show(result);
  status.textContent = `Icons: ${Object.keys(svgs).length}. WOFF2: ${result.fonts.woff2.length} bytes.`;
}

function enqueue([...files]) {
  if (files.length === 0) return;
  queue = queue.then(() => add(files)).catch(({ message }) => (status.textContent = message));
}

document.querySelector('input').addEventListener('change', ({ target }) => enqueue(target.files));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  enqueue(event.dataTransfer.files);
});
