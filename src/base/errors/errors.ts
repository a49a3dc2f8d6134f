/** A problem in the input that the user can fix. The message says what is wrong and what to do. */
export class IconweldError extends Error {
  override name = 'IconweldError';
}

/** A wrong option, source or config file. */
export class ConfigError extends IconweldError {
  override name = 'ConfigError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a failed system call, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
