import type { Reason } from '../../site/notices/notices.ts';
import type { Loaded, Policies } from '../../site/policies.ts';
import type { Survey } from '../../site/survey.ts';

/** Finds the Content Security Policy that stops a page or stylesheet from loading local files. */
export function policyChecker(
  survey: Survey,
  policies: Policies,
): (path: string, kind: Loaded) => Reason | undefined {
  const policyFileFor = (path: string, kind: Loaded): string | undefined => {
    const onAnyPage = policies.forbidder(kind);
    if (onAnyPage === undefined) return undefined;
    const pages = survey.pages.has(path)
      ? [path]
      : [...survey.pages].flatMap(([page, { sheets }]) =>
          sheets.some((sheet) => sheet.path === path) ? page : [],
        );
    // A script may put a fragment, or a stylesheet that no page links, into any page.
    if (!pages.some((page) => survey.pages.get(page)?.isWhole)) return onAnyPage;
    return pages.map((page) => policies.forbidder(kind, page)).find(Boolean);
  };
  return (path, kind) => {
    const holder = policyFileFor(path, kind);
    return holder === undefined
      ? undefined
      : { code: 'forbidden-by-policy', holder, directive: `${kind}-src` };
  };
}
