import { styleText } from 'node:util';
import { ConfigError, IconweldError, messageOf } from '../base/errors/errors.ts';

export const EXIT = { failed: 1, usage: 2, bug: 70 };

function coloured(colour: 'red' | 'yellow', text: string): string {
  return process.stderr.isTTY && !process.env.NO_COLOR ? styleText(colour, text) : text;
}

/**
 * Replaces control characters, so that a file's name or content cannot send escape codes to the
 * terminal.
 */
function withoutControlCharacters(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

/** Prints a command's result, on stdout. */
export function print(text: string): void {
  console.log(withoutControlCharacters(text));
}

/** Prints progress or advice, on stderr. */
export function printStatus(text: string): void {
  console.error(withoutControlCharacters(text));
}

export function warn(message: string): void {
  console.error(`${coloured('yellow', 'warning:')} ${withoutControlCharacters(message)}`);
}

/** Prints an error, and returns the exit code for it. */
export function report(error: unknown): number {
  const debug = process.argv.includes('--debug');
  const isKnown = error instanceof IconweldError;
  console.error(`${coloured('red', 'error:')} ${withoutControlCharacters(messageOf(error))}`);
  if (debug) console.error(error);
  else if (!isKnown)
    printStatus('This was unexpected. Run it again with --debug for the stack trace.');
  return error instanceof ConfigError ? EXIT.usage : isKnown ? EXIT.failed : EXIT.bug;
}

/**
 * A terminal gets one updating line after the first second. A log gets a new line every five
 * seconds.
 */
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
