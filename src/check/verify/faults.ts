// Relates the missing icons to the original and to the changed ones, and finds their pictures.
import { labelOf } from './compare.ts';
import { isMissing, type Finding, type ShownIcon } from './findings.ts';
import type { PageRecord } from './page-record.ts';
import type { Picture } from './pictures-in-page.ts';
import type { Change, Images } from './result.ts';

const withoutPseudo = (element: string): string => element.replace(/::(before|after)$/, '');
const withoutFrame = (page: string): string => page.replace(/ \(frame \d+\)$/, '');
/** The element as a picture names it, with no parent. */
const ownSelector = (element: string): string => withoutPseudo(element).replace(/.* > /, '');

/** The same for one icon on one kind of element, whichever side or check saw it. */
function placeOf({ page, element, icon }: Finding | Change): string {
  const own = ownSelector(element);
  // An icon in a pseudo-element may be named by its class on one side and its code point on the other.
  const isNamedByElement = element.includes('::') || own.split('.').includes(icon);
  return `${withoutFrame(page)} ${own} ${isNamedByElement ? '' : icon}`;
}

/** The icons that are not drawn from the subset. */
export function faultsOf(shown: ShownIcon[], shownInOriginal: ShownIcon[]): Finding[] {
  const missingBefore = new Set(shownInOriginal.filter(isMissing).map(placeOf));
  return shown
    .filter(({ outcome }) => outcome !== 'drawn')
    .map((one): Finding => {
      const { icon, outcome, page, element } = one;
      const inOriginal = isMissing(one) && missingBefore.has(placeOf(one));
      return { icon, outcome, page, element, inOriginal: inOriginal || undefined };
    });
}

export function changesOf(records: PageRecord[], shown: ShownIcon[]): Map<Change, Images> {
  const classes = new Map(shown.map(({ element, icon }) => [withoutPseudo(element), icon]));
  const missing = new Set(shown.filter(isMissing).map(placeOf));
  const changes = new Map<string, [Change, Images]>();
  for (const { page, original } of records)
    for (const { change, before, after } of original?.differences ?? []) {
      const { element } = before;
      const name = classes.get(withoutPseudo(element));
      const icon = name && element.includes(`.${name}`) ? name : labelOf(before);
      const boxes =
        change === 'box' ? { before: before.boxes, after: after?.boxes ?? [] } : undefined;
      const one: Change = { icon, change, page, element, boxes };
      if (missing.has(placeOf(one))) one.isMissing = true;
      changes.set(`${page} ${element} ${icon}`, [
        one,
        { before: before.image, after: after?.image },
      ]);
    }
  return new Map(changes.values());
}

export function imagesOf({ icon, page, element }: Finding, records: PageRecord[]): Images {
  const { pictures = [], original } = records.find((one) => one.page === withoutFrame(page)) ?? {};
  const own = ownSelector(element);
  const isThisIcon = (one: Picture): boolean =>
    withoutPseudo(one.element) === own && (own.includes(`.${icon}`) || labelOf(one) === icon);
  return {
    before: original?.differences.find(({ before }) => isThisIcon(before))?.before.image,
    after: pictures.find(isThisIcon)?.image,
  };
}
