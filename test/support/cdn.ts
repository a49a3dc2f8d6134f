import { once } from 'node:events';
import http from 'node:http';
import { onTestFinished } from 'vitest';
import { CSS, FONT } from './small-site.ts';

export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

export const sendIcons = ({ url }, response) => response.end(url.includes('.css') ? CSS : FONT);

export async function cdn() {
  const requests = [];
  const server = http.createServer(sendIcons).on('request', ({ url }) => requests.push(url));
  return { origin: `http://${await listening(server)}`, requests };
}
