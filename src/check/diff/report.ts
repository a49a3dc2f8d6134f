// Writes the HTML report of a diff, with each changed icon before and after.
import { byEveryName, defaultOf, picturesOf, type Diff } from './diff.ts';
import type { IconPicture } from './pictures.ts';
import type { Release, ReleasedIcon, ReleasedStyle } from './release.ts';
import { byteLines, groupsOf, verdictOf, type Change, type Side } from './summary.ts';
import { Markup, markup } from '../../shrink/report/html/markup.ts';
import { reportPage } from '../../shrink/report/html/page.ts';

export function diffReport(title: string, diff: Diff, old: Release, now: Release): string {
  const oldIcons = byEveryName(old);
  const icons = byEveryName(now);
  const tile = ({ subject, detail, before, after }: Change): Markup => {
    const drawn = picturesOf(...styleAt(oldIcons, before), ...styleAt(icons, after));
    const ems = Math.max(1, ...drawn.map(({ width }) => width)) + 0.25;
    return markup`<div class="_tile _change">${drawn.map((one) => picture(one, ems))}<span><b>${subject}</b>${detail && markup`<small>${detail}</small>`}</span></div>`;
  };
  const line = ({ subject, detail }: Change): Markup =>
    markup`<li><code>${subject}</code>${detail && markup`<br>${detail}`}</li>`;
  return reportPage({
    kind: 'iconweld diff',
    title,
    summary: markup`<p><b>${verdictOf(diff)}</b></p>${[...byteLines(diff), ...diff.warnings].map((text) => markup`<p class="_note">${text}</p>`)}`,
    sections: groupsOf(diff).map(({ title: heading, isBreaking, changes }) => {
      const [{ before, after }] = changes;
      return {
        title: heading,
        count: changes.length,
        badge: isBreaking ? 'breaking' : undefined,
        body: markup`${before && after && markup`<p class="_note">The old picture is on the left.</p>`}
${before || after ? markup`<div class="_tiles _changes">${changes.map(tile)}</div>` : markup`<ul>${changes.map(line)}</ul>`}`,
      };
    }),
  });
}

function styleAt(icons: Map<string, ReleasedIcon>, side?: Side): ReleasedStyle[] {
  const icon = side && icons.get(side.name);
  return icon ? [icon.styles.get(side.style ?? '') ?? defaultOf(icon)[1]] : [];
}

/**
 * Draws an icon on its box, at the same scale as the other release's, so that a change of size or
 * position shows.
 */
function picture({ width, ink, tone, isImage }: IconPicture, ems: number): Markup {
  const secondTone = tone && markup`<g opacity="${tone.opacity}">${new Markup(tone.paths)}</g>`;
  return markup`<svg viewBox="${(width - ems) / 2} ${(1 - ems) / 2} ${ems} ${ems}" aria-hidden="true"><rect class="${isImage ? '_paper' : '_box'}" width="${width}" height="1"/>${secondTone}${new Markup(ink)}</svg>`;
}
