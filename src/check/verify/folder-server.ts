import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, posix } from 'node:path';
import { isFile } from '../../base/disk/paths.ts';
import { percentDecoded } from '../../site/addresses.ts';

/** The content types that a browser requires to be correct. */
const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html',
  '.htm': 'text/html',
  '.xhtml': 'application/xhtml+xml',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export interface FolderServer {
  url: string;
  /** The file that the server would send for a URL. */
  fileAt(url: string): string | undefined;
  close(): void;
}

/** Serves a folder on 127.0.0.1 as a static host would. */
export async function serveFolder(dir: string): Promise<FolderServer> {
  /** A site that is built for a subpath has that subpath in its URLs, but not in its folder. */
  const subpaths = new Set<string>();
  const find = (
    address: string,
  ): { file: string; subpath: string; isIndex: boolean } | undefined => {
    const path = posix.normalize(percentDecoded(address).replaceAll('\\', '/'));
    const parts = path.split('/').filter(Boolean);
    for (let depth = 0; depth <= parts.length; depth++) {
      const subpath = parts.slice(0, depth).join('/');
      const rest = join(dir, ...parts.slice(depth));
      // Infer a subpath only from a stylesheet or script. Otherwise any broken link would lead to
      // the home page.
      const isKnown = depth === 0 || subpaths.has(subpath);
      if (
        !isKnown &&
        !(/\.(css|m?js)$/i.test(path) && !isFile(join(dir, parts[0], 'index.html')) && isFile(rest))
      )
        continue;
      const index = join(rest, 'index.html');
      const file = [rest, ...(depth < parts.length ? [`${rest}.html`] : []), index].find(isFile);
      if (file !== undefined) return { file, subpath, isIndex: file === index };
    }
    return undefined;
  };
  const server = createServer(({ url = '/' }, response) => {
    const [address] = url.split('?');
    const found = find(address);
    // Send a body, or Chromium hides the status behind an error of its own.
    if (!found)
      return void response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found');
    if (found.isIndex && !address.endsWith('/'))
      return void response.writeHead(301, { location: `${posix.basename(address)}/` }).end();
    subpaths.add(found.subpath);
    response.writeHead(200, {
      'content-type': TYPES[extname(found.file).toLowerCase()] ?? 'application/octet-stream',
    });
    createReadStream(found.file)
      .on('error', () => response.destroy())
      .pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    fileAt: (url) => find(new URL(url).pathname)?.file,
    close: () => server.close().closeAllConnections(),
  };
}
