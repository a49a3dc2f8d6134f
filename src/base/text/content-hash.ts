import { createHash } from 'node:crypto';

/** Identifies content. It is not meant for security. */
export function contentHash(data: string | Uint8Array): string {
  return createHash('sha1').update(data).digest('hex');
}
