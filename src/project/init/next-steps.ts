import { posix } from 'node:path';
import { placeLabel, placesLabel } from '../../core/select/scanned-icons.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Load } from '../../core/scan/loads.ts';
import { encodePath } from '../../base/text/url-escapes.ts';
import { bundlerOf } from './dependencies.ts';

const SHEET = 'css/all.min.css';

/** A longer list of lines is shortened, since the user would search the project anyway. */
const MAX_LISTED = 5;

/** The built stylesheet's URL: from the site's root, or else from the page that links it. */
export function stylesheetUrl(outDir: string, load?: Load): string {
  const served = /^(?:public|static|wwwroot)(\/.*)/.exec(outDir)?.[1];
  const path = posix.join(outDir, SHEET);
  if (served !== undefined && load?.kind !== 'import') return encodePath(`${served}/${SHEET}`);
  if (!load) return encodePath(posix.join('/', path));
  const relativePath = posix.relative(posix.dirname(`/${load.file}`), `/${path}`);
  if (load.kind === 'import')
    return relativePath.startsWith('../') ? relativePath : `./${relativePath}`;
  const isStatic = /\.html?$/i.test(load.file) && !/^\/(?!\/)|[{}]/.test(load.url);
  return encodePath(isStatic ? relativePath : posix.join('/', path));
}

function linesLabel(loads: Load[]): string {
  const labels = new Set(loads.map(placeLabel));
  return labels.size > MAX_LISTED
    ? placesLabel(loads)
    : new Intl.ListFormat('en-GB').format(labels);
}

/** Which line to replace with what. A page needs the new stylesheet once, in place of its last old one. */
export function replacementSteps(replaced: Load[], outDir: string): string[] {
  const links = replaced.filter(({ kind }) => kind !== 'sass');
  const last = new Map(links.toSorted((a, b) => a.line - b.line).map((load) => [load.file, load]));
  const steps = new Map<string, Load[]>();
  for (const load of replaced) {
    const step =
      load.kind === 'sass'
        ? `remove the @import of "${load.url}", which would still load the whole font`
        : last.get(load.file)?.url === load.url
          ? `replace ${load.url} with ${stylesheetUrl(outDir, load)}${load.url.includes('//') ? ', and drop any integrity attribute' : ''}`
          : `remove the ${load.kind} of ${load.url}`;
    ensure(steps, step, () => []).push(load);
  }
  return [
    ...[...steps].map(([step, loads]) => `In ${linesLabel(loads)}, ${step}.`),
    ...(links.length === 0
      ? [
          `Load the new stylesheet in place of the old icons: <link rel="stylesheet" href="${stylesheetUrl(outDir)}">`,
        ]
      : []),
  ];
}

/** A bundle may include component libraries, whose icons a scan of the app's files does not see. */
export function bundlerAdvice(cwd: string): string[] {
  const bundler = bundlerOf(cwd);
  return bundler
    ? [
        `The app is built with ${bundler}. An icon that only a component library shows is not scanned, and loads the whole font. The bundler plugin, or npx iconweld shrink on the built folder, sees those too and needs no config.`,
      ]
    : [];
}
