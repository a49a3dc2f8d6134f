import { styleText } from 'node:util';
import { ConfigError, IconweldError, messageOf } from '../base/errors/errors.ts';

export const EXIT = { failed: 1, usage: 2, bug: 70 };

function paint(colour: 'red' | 'yellow', text: string): string {
  return process.stderr.isTTY && !process.env.NO_COLOR ? styleText(colour, text) : text;
}

/** File contents and names must not be able to drive the terminal. */
function inert(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

/** A result. */
export function print(text: string): void {
  console.log(inert(text));
}

export function tell(text: string): void {
  console.error(inert(text));
}

export function warn(message: string): void {
  console.error(`${paint('yellow', 'warning:')} ${inert(message)}`);
}

/** Returns the exit code. */
export function report(error: unknown): number {
  const debug = process.argv.includes('--debug');
  const isKnown = error instanceof IconweldError;
  console.error(`${paint('red', 'error:')} ${inert(messageOf(error))}`);
  if (debug) console.error(error);
  else if (!isKnown) tell('This was unexpected. Run it again with --debug for the stack trace.');
  return error instanceof ConfigError ? EXIT.usage : isKnown ? EXIT.failed : EXIT.bug;
}

/** In a terminal, a line that updates after the first second. Elsewhere, a line every five seconds. */
export function progress(): (step: string, done: number, total: number) => void {
  const { isTTY } = process.stderr;
  let next: number | undefined;
  let shown = false;
  return (step, done, total) => {
    next ??= performance.now() + (isTTY ? 1000 : 5000);
    if (isTTY && shown && done === total - 1) process.stderr.write('\r\u001b[K');
    else if (performance.now() >= next) {
      next = performance.now() + (isTTY ? 100 : 5000);
      shown = true;
      process.stderr.write(
        `${isTTY ? '\r' : ''}${step}: ${done} of ${total}${isTTY ? '\u001b[K' : '\n'}`,
      );
    }
  };
}
