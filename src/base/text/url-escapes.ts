export function encodePath(path: string): string {
  return path
    .split('/')
    .map((segment) => encodeURIComponent(segment).replace(/['()]/g, percentEncode))
    .join('/');
}

/** A URL as the user wrote it, less the characters that CSS, Sass or HTML would act on. */
export function safeUrl(url: string): string {
  return url.replace(/[^!-~]|["'()\\<>#{}]/gu, percentEncode);
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}
