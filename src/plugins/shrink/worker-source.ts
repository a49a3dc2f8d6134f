import type { NamedText } from '../../base/text/source-text.ts';

/** How a service worker's source asks SvelteKit, Workbox or Serwist for the list of a build's files. */
const PRECACHES_BUILD = /from\s*["']\$service-worker["']|\bself\.__(WB|SW)_MANIFEST\b/;

/** Whether the project has a service worker that holds what the bundler emits. */
export function hasWorkerSource(texts: NamedText[]): boolean {
  return texts.some(({ path, text }) => /\.[cm]?[jt]s$/.test(path) && PRECACHES_BUILD.test(text));
}
