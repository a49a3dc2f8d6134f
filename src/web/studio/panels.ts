import { formatBytes, plural } from '../../base/text/figures.ts';
import { byId, h, part } from '../dom.ts';
import { urlWithQuery, request } from './client.ts';
import type { StudioState } from '../../studio/page-data.ts';

/** Longer lists and texts are cut off, since they would slow the page. */
const MAX_LINES = 200;
const MAX_CSS_CHARACTERS = 100_000;

export function showTotal({ icons, bytes: { before, after } }: StudioState): void {
  const saving = before > after ? `, down from ${formatBytes(before)}` : '';
  const size = h('strong', { title: `${after} bytes` }, formatBytes(after));
  byId('total').replaceChildren(
    plural(icons.length, 'icon'),
    ...(icons.length > 0 ? [' in ', size, ` of WOFF2${saving}`] : []),
  );
}

export function showProblems({ fault, warnings }: StudioState): void {
  const all = [...(fault ? [fault] : []), ...warnings];
  byId('problems').hidden = all.length === 0;
  part('problems', 'summary').textContent = fault
    ? 'The config does not build'
    : plural(all.length, 'warning');
  part('problems', 'ul').replaceChildren(
    ...all.slice(0, MAX_LINES).map((text) => h('li', {}, text.slice(0, 2000))),
  );
}

export function showChanges({ changes, file, isCode, isNew }: StudioState): void {
  const unsaved = `${plural(changes.length, 'change')} ${isCode ? 'for you to make in' : 'not saved to'} ${file}`;
  part('changes', 'summary').textContent =
    changes.length > 0 ? unsaved : `${file} ${isNew ? 'does not exist yet' : 'is up to date'}`;
  part('changes', 'pre').textContent = changes.join('\n');
  byId('reload').textContent = changes.length > 0 ? 'Drop them and reload' : 'Reload from disk';
}

export async function showCss(): Promise<void> {
  if (!byId<HTMLDetailsElement>('css').open) return;
  part('css', 'pre').textContent = (await (await request('/icons.css')).text()).slice(
    0,
    MAX_CSS_CHARACTERS,
  );
}

/**
 * Loads the built fonts. The old stylesheet stays until the new one is there, so that icons do not
 * blink.
 */
export function useIconStylesheet(revision: number): void {
  const old = [...document.querySelectorAll('link[data-icons]')];
  const link = h('link', {
    rel: 'stylesheet',
    'data-icons': '',
    href: urlWithQuery('/icons.css', { inline: 1, v: revision }),
  });
  link.addEventListener('load', () => old.forEach((one) => one.remove()));
  document.head.prepend(link);
}
