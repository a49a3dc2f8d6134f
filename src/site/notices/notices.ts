import { asFlag, type KEPT_RULES, REASONS, WARNINGS } from './wording.ts';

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

/** The rules of the unused icons with this prefix stay in this stylesheet. */
export interface KeptRules {
  file: string;
  prefix: string;
  code: keyof typeof KEPT_RULES;
}

/** What is left alone: a file or URL, or with `family`, a font in a data URL inside that file. */
export interface Subject {
  file: string;
  family?: string;
}

export function labelOf({ file, family }: Subject): string {
  return family === undefined ? file : `The font "${family}" in ${file}`;
}

/** The facts of a notice that hold a path, or a list of paths. */
const PATH_FACTS = new Set([
  'by',
  'file',
  'files',
  'font',
  'holder',
  'list',
  'manifest',
  'path',
  'record',
  'sheet',
  'template',
]);

/** A copy in which `mapPath` has replaced each path. */
export function mapPaths<Facts extends Reason | Warning | Subject>(
  facts: Facts,
  mapPath: (path: string) => string,
): Facts {
  const mapped: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(facts)) {
    if (!PATH_FACTS.has(name) || value === undefined) continue;
    mapped[name] = Array.isArray(value) ? value.map((path) => mapPath(path)) : mapPath(value);
  }
  return { ...facts, ...mapped };
}

/** The warnings of a run, and its reasons for leaving files unchanged. */
export class Notices {
  /** The first reason recorded for each file. */
  readonly leftAlone = new Map<string, Reason>();
  readonly warnings: Warning[] = [];

  private readonly subjects = new Map<string, Subject>();

  leaveAlone(given: string | Subject, reason: Reason): void {
    const subject = typeof given === 'string' ? { file: given } : given;
    const label = labelOf(subject);
    if (this.leftAlone.has(label)) return;
    this.leftAlone.set(label, reason);
    this.subjects.set(label, subject);
  }

  /** What a key of `leftAlone` stands for. */
  subjectOf(label: string): Subject {
    return this.subjects.get(label) ?? { file: label };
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
