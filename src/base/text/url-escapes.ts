export function encodePath(path: string): string {
  return path
    .split('/')
    .map((segment) => encodeURIComponent(segment).replace(/['()]/g, percentEncode))
    .join('/');
}

/** Percent-encodes only the characters that are special in CSS, Sass or HTML. */
export function safeUrl(url: string): string {
  return url.replace(/[^!-~]|["'()\\<>#{}]/gu, percentEncode);
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}
