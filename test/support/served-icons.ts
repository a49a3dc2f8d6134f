// The icons of a running server, as `verify --against` sees them. A view is plain data, so that one
// can be kept and compared with a later one, when the first server is gone.
import { differencesOf, newFailures, viewOf } from '../../src/check/verify/compare.ts';
import { Visitor } from '../../src/check/verify/visit.ts';
import { sharedBrowser } from './browser.ts';

export async function viewServer(url, pages) {
  const visitor = new Visitor(await sharedBrowser(), { otherOrigins: [], timeout: 90_000 });
  const views = [];
  for (const page of pages)
    await visitor.visit(url + page, async (open) => {
      const errors = (await open.frames[0].frame.page().pageErrors()).map(({ message }) => message);
      const { pictures, downloads, failures } = await viewOf(open);
      views.push({
        page: `/${page}`,
        pictures,
        errors,
        // A server that recorded a file's size before an edit cuts its answer short, or never ends it.
        failures: failures.filter(({ kind, status }) => status || kind !== 'fetch'),
        fonts: downloads.flatMap(({ kind, url: path, body }) =>
          kind === 'font' ? [[path, body.length]] : [],
        ),
      });
    });
  return views;
}

export function compareViews(before, after) {
  const bytesOf = (views) =>
    [...new Map(views.flatMap(({ fonts }) => fonts)).values()].reduce((sum, one) => sum + one, 0);
  const changed = before.flatMap(({ page, pictures, failures, errors }, index) =>
    [
      ...differencesOf(pictures, after[index].pictures).map(
        ({ change, before: { element } }) => `${element} has changed (${change})`,
      ),
      ...newFailures(failures, after[index].failures).map(({ url, reason }) => `${url}: ${reason}`),
      ...after[index].errors.filter((message) => !errors.includes(message)),
    ].map((fault) => `${page}: ${fault}`),
  );
  const drawings = before.flatMap(({ pictures }) => pictures.map(({ pixels }) => pixels));
  return { icons: new Set(drawings).size, changed, before: bytesOf(before), after: bytesOf(after) };
}
