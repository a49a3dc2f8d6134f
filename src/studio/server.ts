// The studio's server on 127.0.0.1, which shows a project's draft and takes edits to it.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { queue } from '../base/timing/one-at-a-time.ts';
import { codeOf, IconweldError, messageOf } from '../base/errors/errors.ts';
import { json, HttpError, rejectForeignRequests, send } from './http.ts';
import { routesOf } from './routes.ts';
import { Workbench } from './workbench.ts';

const HOST = '127.0.0.1';
const DEFAULT_PORT = 4650;

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, HOST), 'listening');
  } catch (cause) {
    if (port === undefined) return listen(server, 0);
    const reason = codeOf(cause) === 'EADDRINUSE' ? 'it is in use' : messageOf(cause);
    throw new IconweldError(
      `Cannot listen on port ${port}: ${reason}. Choose another, or give --port 0.`,
      { cause },
    );
  }
}

/** Returns the page's URL. */
export async function startStudio(cwd: string, config?: string, port?: number): Promise<string> {
  const workbench = await Workbench.open(cwd, config);
  const routes = routesOf(workbench);
  const enqueue = queue();
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    try {
      rejectForeignRequests(request);
      const [path, query] = (request.url ?? '').split(/\?(.*)/s);
      const route = routes.get(`${request.method} ${path}`);
      if (!route) throw new HttpError(404, 'There is no such page.');
      const work = async (): Promise<void> =>
        send(response, 200, await route(Object.fromEntries(new URLSearchParams(query)), request));
      const workOnLatest = (): Promise<void> => workbench.syncWithDisk().then(work);
      // The pictures of the catalogue do not depend on the draft, and need not wait for a build.
      if (path === '/api/pictures') await work();
      // A search returns indexes into the page's copy of the catalogue, so it must not reload the
      // catalogue.
      else await enqueue(path === '/api/search' ? work : workOnLatest);
    } catch (error) {
      const status =
        error instanceof HttpError ? error.status : error instanceof IconweldError ? 422 : 500;
      request.resume();
      send(response, status, json({ error: messageOf(error) }));
    }
  };
  const server = createServer((request, response) => void answer(request, response));
  await listen(server, port);
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
