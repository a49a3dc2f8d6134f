import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join, resolve } from 'node:path';
import { unescape } from 'node:querystring';

const TYPES = {
  '.html': 'text/html',
  '.htm': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

const statOf = (path) => {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
};

/** Serves a folder under `mount` and nowhere else. `served` lists each file sent, with its size. */
export async function startServer(dir, mount = '/') {
  const root = resolve(dir);
  const served = [];
  const server = createServer(({ url }, response) => {
    const address = url.replace(/\?.*/, '');
    const path = unescape(address).replace(/\/$/, '/index.html');
    const file = join(root, join('/', path.slice(mount.length)));
    const stat = path.startsWith(mount) && statOf(file);
    if (!stat) return void response.writeHead(404).end();
    if (stat.isDirectory()) return void response.writeHead(301, { location: `${address}/` }).end();
    served.push({ file: path.slice(mount.length), bytes: stat.size });
    response.writeHead(200, {
      'content-type': TYPES[extname(file).toLowerCase()] ?? 'application/octet-stream',
      'access-control-allow-origin': '*',
    });
    response.end(readFileSync(file));
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    url: `http://127.0.0.1:${server.address().port}${mount}`,
    served,
    close: () => void server.close().closeAllConnections(),
  };
}
