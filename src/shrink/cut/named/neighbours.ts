// Which stylesheets may stand on one page together, and in what order.
import { posix } from 'node:path';
import type { NamedText } from '../../../base/text/source-text.ts';
import { ensure } from '../../../base/timing/compute-once.ts';
import type { StyleRule } from '../../../site/css/stylesheet.ts';
import { isScriptPath } from '../../../site/file-kinds.ts';
import { mentionsOf, identifyingPart } from '../../../site/mentions.ts';
import type { Sheet } from '../../../site/sheet.ts';
import type { Survey } from '../../../site/survey.ts';

/** Sheets with the same text share their parsed parts, so this is the same object for all of them. */
export const contentOf = (sheet: Sheet): object => sheet.faces;

export class Neighbours {
  private readonly survey: Survey;
  /** What no page links, but a file names: a script or a server may load it into any page. */
  private readonly loadable = new Set<object>();
  private readonly linked = new Set<object>();
  private readonly sharingPages = new Map<object, Map<object, 'before' | 'after' | 'either'>>();

  constructor(survey: Survey, scanned: NamedText[]) {
    const { site, pages, unlinked } = survey;
    this.survey = survey;
    for (const { sheets } of pages.values())
      for (const sheet of sheets) this.linked.add(contentOf(sheet));
    // A server may send the minified copy of the file that a template names.
    const namesOf = ({ path }: Sheet): string[] =>
      [path, path.replace(/\.min\.css$/, '.css')].map(identifyingPart);
    const mentions = mentionsOf(
      survey.pageCount > 0 ? unlinked.flatMap(namesOf) : [],
      site.texts((path) => survey.isProgram(path) || isScriptPath(path)),
      scanned,
    );
    for (const sheet of unlinked)
      if (survey.pageCount === 0 || namesOf(sheet).some((name) => mentions.has(name)))
        this.loadable.add(contentOf(sheet));
  }

  /** False for a file that nothing seems to load, such as a spare one in a vendor's folder. */
  isLoaded(sheet: Sheet): boolean {
    return this.linked.has(contentOf(sheet)) || this.loadable.has(contentOf(sheet));
  }

  /** Whether `other` may be on a page that has `sheet`. */
  mayJoin(sheet: Sheet, other: Sheet): boolean {
    if (contentOf(sheet) === contentOf(other) || this.loadable.has(contentOf(other))) return true;
    const isOnlyLinked = this.linked.has(contentOf(sheet)) && !this.loadable.has(contentOf(sheet));
    return isOnlyLinked ? this.pageMatesOf(sheet).has(contentOf(other)) : this.isLoaded(other);
  }

  /** As `mayJoin`, but a file that nothing seems to load may be loaded with any in its folder. */
  mayServe(sheet: Sheet, other: Sheet): boolean {
    const isBeside = posix.dirname(sheet.path) === posix.dirname(other.path);
    return this.mayJoin(sheet, other) || (isBeside && !other.isInline);
  }

  rulesWith(sheet: Sheet): StyleRule[] {
    const { survey } = this;
    const others = survey.rules.filter((rule) =>
      survey.sheetsOf(rule).some((other) =>
        other.isInline
          ? // A rule that many pages have is listed with the first alone.
            contentOf(other) !== contentOf(sheet)
          : contentOf(other) !== contentOf(sheet) && this.mayJoin(sheet, other),
      ),
    );
    return [...sheet.css.rules, ...others];
  }

  /** Whether a rule of another sheet comes after `sheet` on every page that has both. */
  isAfter(sheet: Sheet, rule: StyleRule): boolean {
    const mates = this.pageMatesOf(sheet);
    const places = this.survey.sheetsOf(rule).flatMap((other) => mates.get(contentOf(other)) ?? []);
    return places.length > 0 && places.every((place) => place === 'after');
  }

  private pageMatesOf(sheet: Sheet): Map<object, 'before' | 'after' | 'either'> {
    return ensure(this.sharingPages, contentOf(sheet), () => {
      const mates = new Map<object, 'before' | 'after' | 'either'>();
      for (const { sheets } of this.survey.pages.values()) {
        const contents = sheets.map(contentOf);
        const own = contents.lastIndexOf(contentOf(sheet));
        for (const [index, content] of own < 0 ? [] : contents.entries()) {
          const place = index > own ? 'after' : 'before';
          mates.set(content, (mates.get(content) ?? place) === place ? place : 'either');
        }
      }
      return mates;
    });
  }
}
