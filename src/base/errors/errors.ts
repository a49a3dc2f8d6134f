/** A problem in the input that the user can fix. The message says what is wrong and what to do. */
export class IconweldError extends Error {
  override name = 'IconweldError';
}

/** A wrong option, source or config file. */
export class ConfigError extends IconweldError {
  override name = 'ConfigError';
}

/** One of the faults that stop a build. */
export interface Fault {
  message: string;
  /** The icon that could not be drawn, by its source's place in `sources` and the name asked for. */
  icon?: { sourceIndex: number; asked: string };
}

/** All the faults that a build found before it stopped. */
export class FaultsError extends IconweldError {
  readonly faults: Fault[];

  constructor(faults: Fault[]) {
    super([...new Set(faults.map(({ message }) => message))].join('\n'));
    this.faults = faults;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a failed system call, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
