// Writes the results of `verify` as one HTML page.
import { formatBytes, plural } from '../../base/text/figures.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Finding } from './findings.ts';
import {
  COST_LABELS,
  iconCountOf,
  missingCount,
  newFirst,
  otherChanges,
  verdictOf,
  whatHappened,
} from './result.ts';
import type { Change, Images, Verified } from './result.ts';
import { markup, type Markup } from '../../shrink/report/html/markup.ts';
import { listOf, reportPage, section, type Section } from '../../shrink/report/html/page.ts';

type Fault = Finding | Change;

const MAX_PLACES = 5;
const MAX_KEPT_NAMES = 50;

export function verifyReport(
  target: string,
  result: Verified,
  images: ReadonlyMap<Fault, Images>,
): string {
  const { icons, pages, missing, fallback, against, budget, unvisited, denied, warnings } = result;
  const changed = otherChanges(result);
  const lost = against?.lost ?? [];
  const counts = [
    missingCount(result),
    ...(against ? [`${iconCountOf(changed)} changed against ${against.original}`] : []),
    ...(lost.length > 0 ? [`${plural(lost.length, 'file')} no longer loading`] : []),
    ...(budget
      ? [`${plural(budget.over.length, 'page')} over ${formatBytes(budget.maxBytes)}`]
      : []),
  ];
  const iconSection = (title: string, faults: Fault[], sides: (keyof Images)[]): Section =>
    section(title, faults.length > 0 && tilesOf(faults, images, sides), iconCountOf(faults));
  const overBudget = (budget?.over ?? [])
    .toSorted((a, b) => b.bytes - a.bytes)
    .map(({ page, bytes }) => `${page}: ${formatBytes(bytes)} of icon fonts`);
  const loginNote =
    denied.length > 0 &&
    markup`<p>${plural(denied.length, 'page')} answered 401 or 403. Give a login with <code>--storage-state</code>.</p>`;
  const notes = [
    ...warnings,
    ...(unvisited > 0 ? [`${plural(unvisited, 'more page')} not opened.`] : []),
  ];
  return reportPage({
    kind: 'iconweld verify',
    title: target,
    summary: markup`<p><strong>${verdictOf(result)}</strong> ${plural(icons, 'icon')} on ${plural(pages.length, 'page')}: ${counts.join(', ')}.</p>${loginNote}`,
    sections: [
      // The short lists come first, since they often explain hundreds of tiles.
      section('Files that no longer load', listOf(lost), lost.length),
      section('Pages over the budget', listOf(overBudget), overBudget.length),
      section('Warnings', listOf(notes), notes.length),
      section('Names to keep', keepAdvice(result), result.keep.length),
      iconSection('Missing icons', newFirst(missing), against ? ['before', 'after'] : ['after']),
      iconSection('Changed icons', changed, ['before', 'after']),
      section('Downloaded for icons', costTable(result)),
      section('A first visit to each page', visitTable(result)),
      iconSection('Icons that the subset lacks', fallback, []),
    ],
  });
}

function keepAdvice({ keep, unloaded }: Verified): Markup | false {
  if (keep.length === 0) return false;
  const line = markup`<p><code class="_command">--keep ${keep.join(',')}</code></p>`;
  return markup`<p>${unloaded && 'First mend the files that did not load. '}If these names are spelt right and were cut from their font, give this to <code>iconweld shrink</code>, or the names to the plugin's <code>keep</code>.</p>
${keep.length > MAX_KEPT_NAMES ? markup`<details><summary>${plural(keep.length, 'name')}</summary>${line}</details>` : line}`;
}

function tilesOf(
  faults: Fault[],
  images: ReadonlyMap<Fault, Images>,
  sides: (keyof Images)[],
): Markup {
  const groups = new Map<string, Fault[]>();
  for (const one of faults) ensure(groups, `${one.icon} ${whatHappened(one)}`, () => []).push(one);
  const tiles = [...groups.values()].map((group) => {
    const [first] = group;
    const pictures = sides.map((side) => {
      const image = images.get(first)?.[side];
      const picture = image
        ? markup`<img src="${image}" alt="${first.icon}, ${side}">`
        : markup`<span>none</span>`;
      return markup`<figure class="_side">${picture}${sides.length > 1 && markup`<figcaption>${side}</figcaption>`}</figure>`;
    });
    const places = group.map(({ page, element }) => markup`<li><b>${page}</b> ${element}</li>`);
    const rest = places.slice(MAX_PLACES);
    return markup`<div class="_tile"><div class="_pictures">${pictures}</div>
<p><strong>${first.icon}</strong> ${whatHappened(first)}.</p><ul>${places.slice(0, MAX_PLACES)}</ul>
${rest.length > 0 && markup`<details><summary>and ${plural(rest.length, 'more place')}</summary><ul>${rest}</ul></details>`}</div>`;
  });
  return markup`<div class="_tiles">${tiles}</div>`;
}

function table(
  heads: string[],
  rows: [name: Markup | string, ...bytes: (number | undefined)[]][],
): Markup {
  const [first, ...others] = heads;
  return markup`<table><thead><tr><th>${first}</th>${others.map((head) => markup`<th class="_number">${head}</th>`)}</tr></thead>
<tbody>${rows.map(
    ([name, ...cells]) =>
      markup`<tr><td>${name}</td>${cells.map((bytes) => markup`<td class="_number">${bytes !== undefined && formatBytes(bytes)}</td>`)}</tr>`,
  )}</tbody></table>`;
}

function costTable({ against, downloaded }: Verified): Markup {
  const sides = against ? [against.before, against.after] : [downloaded];
  const heads = against ? ['Before', 'After'] : ['Bytes'];
  const largestFirst = sides.flatMap(({ files }) => files).toSorted((a, b) => b.bytes - a.bytes);
  const urls = new Set(largestFirst.map(({ url }) => url));
  const kinds = table(
    ['Kind', ...heads],
    COST_LABELS.filter(([key]) => key !== 'guard' || sides.some(({ guard }) => guard)).map(
      ([key, label]) => [label, ...sides.map((side) => side[key])],
    ),
  );
  const each = table(
    ['File', ...heads],
    [...urls].map((url) => [
      url,
      ...sides.map(({ files }) => files.find((file) => file.url === url)?.bytes),
    ]),
  );
  return markup`<p>Each file counts once, whether a page or its service worker fetched it.</p>${kinds}${urls.size > 0 && markup`<h3>Files</h3>${each}`}`;
}

function visitTable({ visits, against, budget }: Verified): Markup {
  const heaviestFirst = visits.toSorted((a, b) => b.total - a.total);
  const rows = heaviestFirst.map(
    ({ page, fonts, total, original }): [Markup, ...(number | undefined)[]] => {
      const isOver = budget?.over.some((one) => one.page === page);
      const isHeavier = against?.heavier.includes(page);
      const name = markup`${page}${isOver && markup` <strong class="_flag">over the budget</strong>`}${isHeavier && markup` <strong class="_flag">more than before</strong>`}`;
      return [name, fonts, total, ...(against ? [original?.total] : [])];
    },
  );
  return table(['Page', 'Icon fonts', 'In all', ...(against ? ['In all, before'] : [])], rows);
}
