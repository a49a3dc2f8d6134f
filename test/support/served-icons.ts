// The icons of a running server, which `icons.ts` cannot see. A view is plain data, so that one can be
// kept and compared with a later one. The pages must draw the same on each visit.
import { fontsLoaded, newPage } from './browser.ts';
import { drawIcons } from './draw-icons.ts';

async function viewPage(url) {
  const page = await newPage({ reducedMotion: 'reduce', serviceWorkers: 'block' });
  const [fonts, faults] = [[], []];
  await page.context().route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => route.abort(),
  );
  page.on('pageerror', ({ message }) => faults.push(message));
  // A server that recorded a file's size before an edit cuts its answer short, or never ends it.
  page.on('requestfailed', (request) => {
    if (request.resourceType() !== 'fetch') faults.push(`${new URL(request.url()).pathname} fails`);
  });
  page.on('response', (response) => {
    if (response.status() >= 400) faults.push(`${new URL(response.url()).pathname} is not found`);
    else if (response.request().resourceType() === 'font') fonts.push(response);
  });
  try {
    await page.goto(url, { waitUntil: 'networkidle', timeout: 90_000 });
    await fontsLoaded(page);
    // Before drawing, which also loads the fonts of what is hidden.
    const sizes = await Promise.all(
      fonts
        .filter((font) => font.url().startsWith('http'))
        .map(async (font) => [new URL(font.url()).pathname, (await font.body()).length]),
    );
    return { sizes, faults, drawings: await page.evaluate(drawIcons) };
  } finally {
    await page.context().close();
  }
}

/** `icons` has the picture of each icon by its place, and `fonts` the bytes of each font downloaded. */
export async function viewServer(url, pages) {
  const view = { icons: {}, fonts: {}, faults: [] };
  for (const page of pages) {
    const { sizes, faults, drawings } = await viewPage(url + page);
    Object.assign(view.fonts, Object.fromEntries(sizes));
    view.faults.push(...faults.map((fault) => `/${page}: ${fault}`));
    for (const { place, text, pixels } of drawings)
      view.icons[`/${page}: ${place} ${encodeURIComponent(text)}`] = pixels;
  }
  return view;
}

export function compareViews(before, after) {
  const bytesOf = ({ fonts }) => Object.values(fonts).reduce((sum, bytes) => sum + bytes, 0);
  const places = Object.keys(before.icons);
  return {
    icons: new Set(Object.values(before.icons)).size,
    changed: [
      ...places
        .filter((place) => before.icons[place] !== after.icons[place])
        .map((place) => `${place} is drawn otherwise`),
      ...after.faults.filter((fault) => !before.faults.includes(fault)),
    ],
    before: bytesOf(before),
    after: bytesOf(after),
  };
}
