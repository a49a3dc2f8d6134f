import { IconweldError, messageOf } from '../base/errors/errors.ts';

/** Each URL is a literal, since that is how bundlers find the files to copy. */
const URLS = {
  brotli: () => new URL('./wasm/brotli.wasm', import.meta.url),
  harfbuzz: () => new URL('./wasm/harfbuzz.wasm', import.meta.url),
  'harfbuzz-subset': () => new URL('./wasm/harfbuzz-subset.wasm', import.meta.url),
  pathkit: () => new URL('./wasm/pathkit.wasm', import.meta.url),
  resvg: () => new URL('./wasm/resvg.wasm', import.meta.url),
  woff2: () => new URL('./wasm/woff2.wasm', import.meta.url),
};

export async function readWasm(name: keyof typeof URLS): Promise<Uint8Array<ArrayBuffer>> {
  let url: URL | undefined;
  try {
    // Before version 8, Vite's dev server moves a package's script into its cache, without these files.
    url = new URL(URLS[name]().href.replace(/\/\.vite\/deps\/wasm\//, '/iconweld/dist/wasm/'));
    const bytes = await download(url);
    // A server for single-page apps answers any unknown path with its page.
    if (new TextDecoder().decode(bytes.subarray(0, 4)) !== '\0asm')
      throw new Error('the answer is not WebAssembly');
    return bytes;
  } catch (cause) {
    const place = url && url.protocol !== 'data:' ? ` from ${url}` : '';
    throw new IconweldError(
      `Cannot load ${name}.wasm${place}: ${messageOf(cause)}. Check the connection, and that the files of iconweld/dist/wasm are served.`,
      { cause },
    );
  }
}

async function download(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  // An app's own tests run in Node, whose fetch reads no file.
  const files = url.protocol === 'file:' && globalThis.process?.getBuiltinModule?.('node:fs');
  if (files) return files.readFileSync(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
