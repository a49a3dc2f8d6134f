import { IconweldError } from '../../base/errors/errors.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { compareText } from '../../base/text/strings.ts';
import { crawl, type CrawlOptions } from './crawl.ts';
import { textsInPage } from './texts-in-page.ts';

/** The texts that a site's pages draw with this family anywhere in their list, a line each. */
export async function drawnText(
  target: string,
  family: string,
  options: CrawlOptions & { warn?(message: string): void },
): Promise<string> {
  const byFamily = new Map<string, Set<string>>();
  const { warnings, unvisited } = await crawl(target, options, async ({ frames }) => {
    for (const { frame } of frames)
      for (const { text, families } of await frame.evaluate(textsInPage))
        for (const name of text ? families : []) ensure(byFamily, name, () => new Set()).add(text);
  });
  for (const warning of warnings) options.warn?.(warning);
  if (unvisited > 0)
    options.warn?.(
      `${unvisited} more pages were not opened, and their characters may be missing. Raise --max-pages.`,
    );
  const texts = byFamily.get(family.toLowerCase());
  if (texts) return [...texts].join('\n');
  const seen = [...byFamily.keys()].toSorted(compareText).map((name) => `"${name}"`);
  throw new IconweldError(
    `No page of ${target} draws text in the family "${family}". Give one of these with --family: ${seen.join(', ')}.`,
  );
}
