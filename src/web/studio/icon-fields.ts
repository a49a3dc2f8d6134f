import { h } from '../dom.ts';
import type { Client } from './client.ts';
import type { Edit } from '../../studio/edits.ts';
import type { SelectedIcon } from '../../studio/page-data.ts';
import { onCommit, showValue, type Control } from './redraw.ts';

/** Finds the same icon in a later state, even after it was renamed. */
export type Locate = (icons: SelectedIcon[]) => SelectedIcon | undefined;

const LAYOUT: { key: string; label: string; choices?: Record<string, string> }[] = [
  { key: 'fit', label: 'Fit', choices: { viewBox: "The SVG's frame", ink: 'The drawing' } },
  { key: 'align', label: 'Align', choices: { left: 'Left', center: 'Centre', right: 'Right' } },
  {
    key: 'verticalAlign',
    label: 'Align vertically',
    choices: { top: 'Top', middle: 'Middle', bottom: 'Bottom', baseline: 'On the baseline' },
  },
  { key: 'padding', label: 'Padding (em)' },
  { key: 'fixedWidth', label: 'Fixed width (em)' },
  { key: 'baselineOffset', label: 'Raise (em)' },
];

export function parseCodePoint(text: string): number {
  const digits = /^(?:U\+|0x|\\)?([\da-f]{2,6})$/i.exec(text.trim())?.[1];
  if (digits === undefined)
    throw new Error(`"${text}" is not a code point. Write it in hexadecimal, such as e001.`);
  return Number.parseInt(digits, 16);
}

function choiceOf(choices: Record<string, string>): HTMLSelectElement {
  const options = Object.entries({ '': 'Default', ...choices });
  return h('select', {}, ...options.map(([value, label]) => h('option', { value }, label)));
}

/**
 * The fields that change one icon. They are kept while that icon is open, so that typing is not
 * lost.
 */
export class IconFields {
  readonly element = h('div', { class: '_fields' });
  readonly locate: Locate;
  private readonly client: Client;
  private readonly name = h('input');
  private readonly codePoint = h('input');
  private readonly layout = new Map<string, Control>();

  constructor(locate: Locate, hasLayout: boolean, client: Client) {
    this.locate = locate;
    this.client = client;
    this.add('Name', this.name, (name, { finalName }) => ({
      kind: 'rename',
      icon: finalName,
      name,
    }));
    this.add('Code point', this.codePoint, (text, { finalName }) => ({
      kind: 'pin',
      icon: finalName,
      codePoint: text.trim() === '' ? undefined : parseCodePoint(text),
    }));
    for (const { key, label, choices } of hasLayout ? LAYOUT : []) {
      const control = choices ? choiceOf(choices) : h('input', { type: 'number', step: '0.05' });
      this.layout.set(key, control);
      this.add(label, control, (text, { finalName }) => ({
        kind: 'layoutField',
        icon: finalName,
        field: key,
        value: text === '' ? undefined : choices ? text : Number(text),
      }));
    }
  }

  show({ finalName, styles, isPinned, layout = {} }: SelectedIcon): void {
    const code = styles[0].codePoint.toString(16);
    showValue(this.name, finalName);
    showValue(this.codePoint, isPinned ? code : '');
    this.codePoint.placeholder = `${code} (automatic)`;
    for (const [key, control] of this.layout) {
      const value = layout[key] ?? '';
      showValue(control, String(typeof value === 'boolean' ? Number(value) : value));
    }
  }

  private add(
    label: string,
    control: Control,
    editOf: (text: string, icon: SelectedIcon) => Edit,
  ): void {
    control.id = `field-${label.replace(/\W+/g, '-')}`;
    onCommit(control, (text) =>
      this.client.act(control.id, '/api/edit', (state) => {
        const icon = this.locate(state?.icons ?? []);
        if (!icon) throw new Error(`"${text}" was not applied: the icon is no longer selected.`);
        return JSON.stringify(editOf(text, icon));
      }),
    );
    this.element.append(h('label', {}, label, control));
  }
}
