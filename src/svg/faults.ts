import { formatCount } from '../base/text/figures.ts';

/** Why an SVG cannot become a glyph. The caller adds which file it is. */
export class SvgFault extends Error {
  readonly line: number;

  constructor(message: string, line = 1) {
    super(message);
    this.line = line;
  }
}

/** Far above any icon; they keep a hostile or mistaken file from taking minutes or gigabytes. */
export const LIMITS = {
  bytes: 10e6,
  depth: 200,
  /** After each `use` is replaced by what it refers to. */
  elements: 20_000,
  entityCharacters: 1e6,
  /** After `use` and dashes. */
  segments: 30_000,
  crossings: 50_000,
};

export function overLimit(what: string, limit: number, line?: number): SvgFault {
  return new SvgFault(`it has more than ${formatCount(limit)} ${what}. Simplify it`, line);
}

/** A warning whose advice depends on the layout. */
export const CREDIT = 'its line of credit text was left out. Keep the credit elsewhere';
