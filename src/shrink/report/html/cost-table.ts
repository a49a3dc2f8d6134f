// The part of the shrink report that says why a font is as large as it is.
import { formatBytes } from '../../../base/text/figures.ts';
import type { Spelling } from '../../../site/notices/wording.ts';
import type { ShrunkFont, WholeFont } from '../savings.ts';
import { markup, type Markup } from './markup.ts';

const MAX_NAMED_FILES = 3;

interface Row {
  label: Markup;
  icons: number;
  bytes: number;
}

function rowMarkup({ label, icons, bytes }: Row): Markup {
  return markup`<tr><td>${label}</td><td class="_number">${icons}</td><td class="_number">${formatBytes(bytes)}</td></tr>`;
}

/** It has every path, since only leaving out all of them saves anything. */
function groupLabel(paths: string[]): Markup {
  const lines = paths.map((path) => markup`<code>${path}</code><br>`);
  const more = lines.splice(MAX_NAMED_FILES);
  const end =
    more.length > 0
      ? markup`<details><summary><small>and ${more.length} more, all together</small></summary>${more}</details>`
      : markup`<small>all together</small>`;
  return markup`${lines}${end}`;
}

/** The icons that no exclusion removes. */
function fixedRows({ uses, after }: ShrunkFont, option: Spelling): Row[] {
  const labels = {
    keep: markup`Given to <code>${option('keep')}</code>`,
    rule: markup`Shown by a stylesheet's own rules, which no exclusion removes`,
    letter: markup`On letters, any of which a script may show`,
  };
  return Object.entries(labels).map(([cause, label]) => {
    const icons = uses.filter(({ keptBy }) => keptBy === cause).length;
    return { label, icons, bytes: Math.round((after * icons) / uses.length) };
  });
}

export function costTable(font: ShrunkFont | WholeFont, option: Spelling): Markup | false {
  const excludable: Row[] = [
    ...font.costliest.map((cost) => ({
      ...cost,
      label: markup`<code>${cost.path}</code>${cost.hasPages && markup` <small>on pages</small>`}`,
    })),
    ...font.sharedCosts.map((cost) => ({ ...cost, label: groupLabel(cost.paths) })),
  ];
  const rows = [
    ...excludable,
    { ...font.otherCosts, label: markup`Spread over the site's files` },
    ...('uses' in font ? fixedRows(font, option) : []),
  ]
    .filter(({ icons }) => icons > 0)
    .toSorted((a, b) => b.icons - a.icons)
    .map(rowMarkup);
  const advice = markup`<p class="_note">A row of paths counts the icons that nothing else names, and a folder includes what lies in it. If your visitors do not see those icons, give the paths to <code>${option('exclude')}</code>.</p>`;
  return (
    rows.length > 0 &&
    markup`<h3>What costs the most icons</h3>${excludable.length > 0 && advice}
<table><thead><tr><th>Where they come from</th><th class="_number">Icons</th><th class="_number">Costs about</th></tr></thead><tbody>${rows}</tbody></table>`
  );
}
