import { escapeMarkup } from '../../../base/text/strings.ts';
import { encodePath } from '../../../base/text/url-escapes.ts';
import { urlBetween } from '../folders.ts';
import type { Settings } from '../plan.ts';

/** The line that loads each kind of stylesheet. The first that the build has is shown. */
const LOADERS: Record<string, (url: string) => string> = {
  css: (url) => `<link rel="stylesheet" href="${url}">`,
  scss: (url) => `@use "${url}";`,
  less: (url) => `@import "${url}";`,
};

/** Says, in HTML, which stylesheet draws the gallery's markup. */
export function usageOf(settings: Settings): string {
  const output = Object.keys(LOADERS).find((one) => settings.writeOutFiles.includes(one));
  if (!output)
    return 'This build wrote no stylesheet. For one, add <code>css</code> to <code>writeOutFiles</code>.';
  const file = encodePath(settings.mainFiles?.[output] ?? `all.${output}`);
  const url = `${urlBetween(settings, 'web', output)}/${file}`.replace(/^\.\//, '');
  const line = escapeMarkup(LOADERS[output](url));
  return `Load the icons with <code>${line}</code>. The path is relative to this page.`;
}
