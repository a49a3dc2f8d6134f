import { createHash } from 'node:crypto';

/** Tells contents apart; it guards no secret. */
export function contentHash(data: string | Uint8Array): string {
  return createHash('sha1').update(data).digest('hex');
}
