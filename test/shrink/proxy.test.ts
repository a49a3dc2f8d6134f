import http from 'node:http';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { download } from '../../src/shrink/fetch/download.ts';

test.for([
  ['refuses', 'HTTP/1.1 407 Login\r\n\r\n', /the proxy answered with status 407/],
  ['never answers', '', /it took over/],
])('a proxy that %s gives a clear error', async ([, answer, message]) => {
  const proxy = http.createServer().on('connect', (_, socket) => {
    socket.on('error', () => {}).write(answer);
    onTestFinished(() => void socket.destroy());
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    proxy.close();
    vi.unstubAllEnvs();
  });
  const host = `127.0.0.1:${proxy.address().port}`;
  vi.stubEnv('https_proxy', `http://me:100%@${host}`);
  for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
  const limits = { seconds: 1, bytes: 1000, redirects: 0 };
  await expect(download(`https://${host}/a.css`, limits)).rejects.toThrow(message);
});
