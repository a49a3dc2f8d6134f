import type { Edit } from '../../studio/edits.ts';
import { byId, toast } from '../dom.ts';
import type { StudioReply } from '../../studio/page-data.ts';

export function showFault(message: string | undefined): void {
  const box = byId('fault');
  box.hidden = message === undefined;
  (box.firstElementChild as HTMLElement).textContent = message ?? '';
}

export function address(path: string, query: Record<string, string | number>): string {
  return `${path}?${new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]))}`;
}

export async function ask(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch(() => {
    throw new Error('The studio has stopped. Start it again with: iconweld studio');
  });
  if (response.ok) return response;
  throw new Error(((await response.json()) as { error: string }).error);
}

/** Sends the page's requests one at a time, and passes on each new state. */
export class Client {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private readonly onReply: (reply: StudioReply, isLatest: boolean) => Promise<void>;

  constructor(onReply: Client['onReply']) {
    this.onReply = onReply;
  }

  edit(edit: Edit): void {
    void this.send('/api/edit', JSON.stringify(edit)).then(showFault);
  }

  /** Resolves to what went wrong or needs the user's attention, if anything does. */
  send(path: string, body?: BodyInit): Promise<string | undefined> {
    this.waiting++;
    document.body.setAttribute('aria-busy', 'true');
    const sent = this.last.then(async () => {
      let fault: string | undefined;
      try {
        const response = await ask(path, {
          method: path === '/api/state' ? 'GET' : 'POST',
          body,
        }).catch((error: Error) => {
          fault = error.message;
          // The page may show a change that the server refused.
          return ask('/api/state');
        });
        const reply = (await response.json()) as StudioReply;
        if (reply.message) toast(reply.message);
        if (reply.notes?.length) fault = reply.notes.join('\n');
        await this.onReply(reply, this.waiting === 1);
      } catch (error) {
        fault ??= (error as Error).message;
      }
      document.body.setAttribute('aria-busy', String(--this.waiting > 0));
      return fault;
    });
    this.last = sent;
    return sent;
  }

  /** After the changes that are on their way. */
  async download(path: string, name: string): Promise<void> {
    await this.last;
    const href = URL.createObjectURL(await (await ask(path)).blob());
    Object.assign(document.createElement('a'), { href, download: name }).click();
    window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
