import type { Edit } from '../../studio/edits.ts';
import { toast } from '../dom.ts';
import { addNote, busyWhile, hasError, setError } from './messages.ts';
import type { StudioReply, StudioState } from '../../studio/page-data.ts';

const STATE = '/api/state';

class ConnectionError extends Error {}

/** Where the tab keeps the unsaved changes' names, so that a reload can tell of their loss too. */
const UNSAVED = 'iconweld-unsaved';

type Unsaved = Pick<StudioState, 'startedAt' | 'changes'>;

/** Returns what the last reply had, and stores this one's. */
function swapUnsaved({ startedAt, changes }: StudioState): Unsaved | undefined {
  try {
    const before = sessionStorage.getItem(UNSAVED);
    sessionStorage.setItem(UNSAVED, JSON.stringify({ startedAt, changes }));
    return before ? (JSON.parse(before) as Unsaved) : undefined;
  } catch {
    // A browser may forbid storage.
    return undefined;
  }
}

/** A restarted server has only what the config has, so the page lists what it had besides. */
function reportLostChanges(before: Unsaved | undefined, after: StudioState): void {
  if (!before || before.startedAt === after.startedAt || before.changes.length === 0) return;
  const lead = 'The studio was restarted, and these unsaved changes were lost. Make them again:';
  setError('restart', [lead, ...before.changes].join('\n  '));
}

function showMessage({ message }: StudioReply): void {
  if (message) toast(message);
}

export function urlWithQuery(path: string, query: Record<string, string | number>): string {
  return `${path}?${new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]))}`;
}

export async function request(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch(() => {
    throw new ConnectionError('The studio has stopped. Start it again with: iconweld studio');
  });
  setError('connection', undefined);
  if (response.ok) return response;
  throw new Error(((await response.json()) as { error: string }).error);
}

/** Shows why the work failed, or clears the subject's last error if it succeeded. */
export async function showErrorsOf(subject: string, work: Promise<unknown>): Promise<void> {
  try {
    await work;
    setError(subject, undefined);
  } catch (error) {
    setError(error instanceof ConnectionError ? 'connection' : subject, (error as Error).message);
  }
}

interface View {
  /** Fetches the data that `draw` needs. */
  prepare(state: StudioState): Promise<void>;
  draw(state: StudioState): void;
}

/** Makes a request's body just before it is sent, from the state after all earlier requests. */
type Body = (state: StudioState | undefined) => BodyInit | Promise<BodyInit>;

/** Sends the page's requests one at a time, and draws the state once none is waiting. */
export class Client {
  private state: StudioState | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private readonly view: View;

  constructor(view: View) {
    this.view = view;
  }

  edit(edit: Edit, subject: string = edit.kind): void {
    void this.act(subject, '/api/edit', () => JSON.stringify(edit));
  }

  refresh(): Promise<void> {
    return this.act('state', STATE);
  }

  /** Sends a request, and shows its message or its refusal. */
  act(subject: string, path: string, body?: Body): Promise<void> {
    return busyWhile(showErrorsOf(subject, this.send(path, body).then(showMessage)));
  }

  /** "Saved" would mislead if the changes were lost in a restart, and none was made since. */
  save(subject: string): Promise<void> {
    const saving = this.send(STATE).then(async ({ state }) => {
      if (hasError('restart') && state.changes.length === 0) toast('There is nothing to save');
      else showMessage(await this.send('/api/save'));
    });
    return busyWhile(showErrorsOf(subject, saving));
  }

  send(path: string, body?: Body): Promise<StudioReply> {
    this.waiting++;
    const sent = this.last.then(async () => {
      try {
        return await this.exchange(path, body);
      } catch (error) {
        // The page may show a change that the server refused.
        const isRunning = path !== STATE && (await this.exchange(STATE).catch(() => false));
        if (!isRunning && body && error instanceof ConnectionError)
          setError(
            'unsent',
            'Changes that you made while the studio was stopped were not taken. Make them again.',
          );
        throw isRunning && error instanceof ConnectionError
          ? new Error('The studio did not get the request. Try again.')
          : error;
      } finally {
        await showErrorsOf('drawing', this.drawIfLast());
        this.waiting--;
      }
    });
    this.last = sent.catch(() => undefined);
    return sent;
  }

  /** Asks for the state first, which waits for pending edits and tells of a restart. */
  async download(path: string, name: string): Promise<void> {
    await this.send(STATE);
    const href = URL.createObjectURL(await (await request(path)).blob());
    Object.assign(document.createElement('a'), { href, download: name }).click();
    window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  private async exchange(path: string, body?: Body): Promise<StudioReply> {
    const init = { method: path === STATE ? 'GET' : 'POST', body: await body?.(this.state) };
    const reply = (await (await request(path, init)).json()) as StudioReply;
    const stored = swapUnsaved(reply.state);
    reportLostChanges(this.state ?? stored, reply.state);
    this.state = reply.state;
    for (const note of reply.notes ?? []) addNote(note);
    return reply;
  }

  private async drawIfLast(): Promise<void> {
    if (!this.state || this.waiting > 1) return;
    await this.view.prepare(this.state);
    // An older state would undo, on the page, a change that was made meanwhile.
    if (this.waiting === 1) this.view.draw(this.state);
  }
}
