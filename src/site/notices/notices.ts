import { asFlag, REASONS, WARNINGS } from './wording.ts';

type Wording = Record<string, (facts: never) => string>;

/** A code, with the facts that its sentence needs. */
type NoticeOf<Table extends Wording> = {
  [Code in keyof Table]: { code: Code } & Omit<
    Parameters<Table[Code]> extends [infer Facts] ? Facts : unknown,
    'option'
  >;
}[keyof Table];

export type Reason = NoticeOf<typeof REASONS>;
export type Warning = NoticeOf<typeof WARNINGS>;

/** The warnings of a run, and its reasons for leaving files unchanged. */
export class Notices {
  /** The first reason recorded for each file. */
  readonly leftAlone = new Map<string, Reason>();
  readonly warnings: Warning[] = [];

  leaveAlone(file: string, reason: Reason): void {
    if (!this.leftAlone.has(file)) this.leftAlone.set(file, reason);
  }

  /** Skips a warning whose list of files is empty. */
  warn(warning: Warning): void {
    if (!('files' in warning) || warning.files.length > 0) this.warnings.push(warning);
  }
}

export function inWords(notice: Reason | Warning, option = asFlag): string {
  const wording: Wording = { ...REASONS, ...WARNINGS };
  return wording[notice.code]({ ...notice, option } as never);
}
