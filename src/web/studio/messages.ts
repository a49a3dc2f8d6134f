// Shows errors, notes, progress, and whether the page is busy.
import { byId, h, part } from '../dom.ts';

const errors = new Map<string, string>();
const notes = new Set<string>();
let tasks = 0;

function drawErrors(): void {
  byId('fault').hidden = errors.size === 0;
  part('fault', 'pre').textContent = [...new Set(errors.values())].join('\n');
}

/** An error stays until it is dismissed or its subject succeeds, so that no other success hides it. */
export function setError(subject: string, message: string | undefined): void {
  if (errors.get(subject) === message) return;
  if (message === undefined) errors.delete(subject);
  else errors.set(subject, message);
  drawErrors();
}

export function hasError(subject: string): boolean {
  return errors.has(subject);
}

export function dismissErrors(): void {
  errors.clear();
  drawErrors();
}

function drawNotes(): void {
  byId('notes').hidden = notes.size === 0;
  const list = part('notes', 'ul');
  list.replaceChildren(...[...notes].map((note) => h('li', {}, note)));
  list.scrollTop = list.scrollHeight;
}

/** A note tells more about something that worked. It stays until it is closed. */
export function addNote(note: string): void {
  // A repeated note moves to the end, where the newest is shown.
  notes.delete(note);
  notes.add(note);
  drawNotes();
}

export function closeNotes(): void {
  notes.clear();
  drawNotes();
}

export function showProgress(done: number, total: number): void {
  byId('progress').hidden = total < 2 || done === total;
  Object.assign(part('progress', 'progress'), { max: total, value: done });
  part('progress', 'span').textContent = `Adding file ${done + 1} of ${total}`;
}

export async function busyWhile<Result>(work: Promise<Result>): Promise<Result> {
  document.body.setAttribute('aria-busy', String(++tasks > 0));
  try {
    return await work;
  } finally {
    document.body.setAttribute('aria-busy', String(--tasks > 0));
  }
}
