// A glyph's key in the lock file, such as `fa:clock/solid+tone`.

export interface LockKey {
  sourceId: string;
  /** The icon's name after `rename`, but before any collision suffix. */
  name: string;
  /** `normal` if the icon has no styles, or if all of its styles share the code point. */
  style: string;
  /** `tone` is a two-tone icon's second glyph, and `vendor` its vendor's mirrored code point. */
  role?: string;
}

export function formatKey({ sourceId, name, style, role }: LockKey): string {
  return `${sourceId}:${name}${style === 'normal' ? '' : `/${style}`}${role ? `+${role}` : ''}`;
}

export function parseKey(key: string): LockKey {
  const [, sourceId = '', name = '', style = 'normal', role] =
    /^(.*?):([^/+]*)(?:\/([^+]*))?(?:\+(.*))?/.exec(key) ?? [];
  return { sourceId, name, style, role };
}
