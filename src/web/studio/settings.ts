import { byId, h } from '../dom.ts';
import { showErrorsOf, type Client } from './client.ts';
import { parseCodePoint } from './icon-fields.ts';
import type { StudioSource, StudioState } from '../../studio/page-data.ts';
import { onCommit, showValue, updateChildren } from './redraw.ts';

const TEXTS = ['prefix', 'outDir'] as const;
const LISTS = ['formats', 'outputs'] as const;
/** A name that is not listed here is an acronym, and is shown in upper case. */
const LABELS: Record<string, string | undefined> = {
  webfonts: 'Fonts',
  licenses: 'Licences',
  web: 'Gallery',
  metadata: 'Metadata',
  ts: 'TypeScript',
  react: 'React',
  vue: 'Vue',
  module: 'JavaScript module',
  less: 'Less',
  sprite: 'SVG sprite',
  cpp: 'C++',
  python: 'Python',
  dart: 'Dart',
};

const input = (id: string): HTMLInputElement => byId(id);

function checkbox(group: string, value: string, label: string): HTMLElement {
  const box = h('input', { type: 'checkbox', id: `${group}-${value}`, value });
  return h('label', { class: '_check' }, box, label);
}

function tick(group: HTMLElement, values: string[]): void {
  for (const box of group.querySelectorAll('input')) box.checked = values.includes(box.value);
}

function onTick(group: HTMLElement, act: (value: string, on: boolean) => void): void {
  group.addEventListener('change', ({ target }) => {
    if (target instanceof HTMLInputElement) act(target.value, target.checked);
  });
}

/** The panels "Settings" and "Sources and licences". */
export class Settings {
  private readonly client: Client;
  private drawnSources = '';

  constructor(client: Client) {
    this.client = client;
    for (const id of TEXTS)
      onCommit(input(id), (value) => client.edit({ kind: 'settings', [id]: value }, id));
    for (const list of LISTS)
      onTick(byId(list), (value, on) =>
        client.edit({ kind: 'tickSetting', list, value, on }, list),
      );
    input('merge').addEventListener('change', () =>
      client.edit({ kind: 'settings', merge: input('merge').checked }, 'merge'),
    );
    byId('reindex').addEventListener('click', () => showErrorsOf('first', this.reindex()));
  }

  show({ settings, choices, styles }: StudioState, sources: StudioSource[]): void {
    for (const id of TEXTS) showValue(input(id), settings[id]);
    input('merge').checked = settings.merge;
    for (const id of LISTS) {
      const boxes = choices[id].map((name) =>
        checkbox(id, name, LABELS[name] ?? name.toUpperCase()),
      );
      updateChildren(byId(id), boxes);
      tick(byId(id), settings[id]);
    }
    const wanted = JSON.stringify(sources);
    if (wanted !== this.drawnSources)
      updateChildren(
        byId('sources'),
        sources.map((source) => this.section(source)),
      );
    this.drawnSources = wanted;
    for (const source of sources)
      tick(byId(`source-${source.key}`), styles[source.key] ?? source.styles);
  }

  private async reindex(): Promise<void> {
    const first = parseCodePoint(input('first').value);
    const question =
      'Give every icon a new code point? Stylesheets and code that have the old ones will show other icons.';
    if (window.confirm(question)) this.client.edit({ kind: 'reindex', first });
  }

  private section(source: StudioSource): HTMLElement {
    const { key, label, packageInfo, styles, attribution, license } = source;
    const section = h(
      'div',
      { id: `source-${key}` },
      h('p', {}, h('strong', {}, label), ' ', h('small', {}, packageInfo)),
      ...(styles.length > 1 ? styles : []).map((style) => checkbox(`style-${key}`, style, style)),
      license
        ? h('details', {}, h('summary', {}, attribution), h('pre', { tabindex: '0' }, license))
        : h('p', { class: '_note' }, 'It comes with no licence text.'),
    );
    onTick(section, (value, on) => this.client.edit({ kind: 'tickStyle', source: key, value, on }));
    return section;
  }
}
