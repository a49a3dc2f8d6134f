import type { Job } from '../../core/config/job.ts';
import { PACKAGES } from '../../providers/registry.ts';

/** Packages whose main file is their stylesheet. */
const CSS_PACKAGES = new Set([PACKAGES.mi, PACKAGES.ms]);

/** Matches all of an import, up to its query. Font Awesome's sheets for inline SVG have no fonts, and stay. */
export function vendorImports({ options, sources }: Job): RegExp | undefined {
  const patterns = Object.entries(PACKAGES)
    .filter(([id]) => options.vendorClasses && sources.some(({ provider }) => provider === id))
    .map(
      ([, name]) =>
        `${name.replace('/', '[/\\\\]')}(?:[/\\\\](?!css[/\\\\]svg)[^?]*\\.css)${CSS_PACKAGES.has(name) ? '?' : ''}`,
    );
  return patterns.length > 0
    ? new RegExp(`^(?:~|[^!]*node_modules[/\\\\])?(?:${patterns.join('|')})(?=\\?|$)`)
    : undefined;
}
