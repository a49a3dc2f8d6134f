import type { CssChoice } from '../../core/emit/choices.ts';
import type { GalleryData } from '../../core/emit/gallery/page-data.ts';
import { h } from '../dom.ts';
import { iconElement } from './tiles.ts';

/** A live example of each CSS component. A letter is used if no icon can serve as a sample. */
export function examples({ prefix, cssChoices, samples }: GalleryData): HTMLElement[] {
  const { lopsided = '_letter', narrowest = lopsided } = samples;
  const named = (...names: string[]): string => names.map((name) => `${prefix}-${name}`).join(' ');
  const icon = (...helpers: string[]): HTMLElement =>
    iconElement(`${lopsided} ${named(...helpers)}`);
  const sample = (label: string, ...content: (Node | string)[]): HTMLElement =>
    h('figure', {}, h('div', {}, ...content), h('figcaption', {}, h('code', {}, label)));
  const each = (helpers: string): HTMLElement[] =>
    helpers.split(' ').map((helper) => sample(named(helper), icon(helper)));
  const prose = (label: string, ...content: (Node | string)[]): HTMLElement =>
    sample(label, h('div', { class: '_prose' }, ...content));
  const listItem = (text: string): HTMLElement =>
    h('li', {}, h('span', { class: named('li') }, icon()), text);

  const figuresOf: Record<CssChoice, () => HTMLElement[]> = {
    sizing: () => each('xs sm lg xl 2x 3x'),
    'fixed-width': () => [
      prose(
        named('fw'),
        icon('fw'),
        ' Labels',
        h('br'),
        iconElement(`${narrowest} ${named('fw')}`),
        ' line up',
      ),
    ],
    list: () => [
      prose(
        named('ul', 'li'),
        h('ul', { class: named('ul') }, listItem('An icon'), listItem('as a bullet')),
      ),
    ],
    bordered: () => each('border'),
    pulled: () =>
      ['pull-left', 'pull-right'].map((side) =>
        prose(named(side), icon(side, '2x'), 'Text flows around it.'),
      ),
    animated: () => each('spin spin-pulse beat fade beat-fade bounce flip shake'),
    rotated: () => each('rotate-90 rotate-180 rotate-270'),
    flipped: () => [
      ...each('flip-horizontal flip-vertical flip-both'),
      sample(named('flip-rtl'), h('span', { dir: 'rtl' }, icon('flip-rtl'))),
    ],
    stacked: () => [
      sample(
        named('stack', 'stack-2x', 'stack-1x'),
        h(
          'span',
          { class: named('stack') },
          h('span', { class: '_faint' }, icon('stack-2x')),
          icon('stack-1x'),
        ),
      ),
    ],
    inverse: () => [sample(named('inverse'), h('span', { class: '_badge' }, icon('inverse')))],
    'screen-reader': () => [
      sample(
        named('sr-only'),
        icon(),
        h('span', { class: named('sr-only') }, 'Only screen readers get this.'),
      ),
    ],
    'data-attribute': () => [
      sample(`data-icon="${samples.name}"`, h('span', { 'data-icon': samples.name }, ' Text')),
    ],
  };
  return cssChoices.map((choice) =>
    h('article', {}, h('h3', {}, choice.replace('-', ' ')), h('div', {}, ...figuresOf[choice]())),
  );
}
