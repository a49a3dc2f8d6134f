import { IconSets } from '../../src/site/css/icon-sets.ts';
import { readStylesheet } from '../../src/site/css/stylesheet.ts';
import { Vocabulary } from '../../src/site/uses/vocabulary.ts';

/** What the rules of words need to know of a site with these `fa-` classes and these ligatures. */
export function knowing(names, ligatures = []) {
  const rules = names.map(
    (name, index) => `.fa-${name}::before { content: "\\${(0xf000 + index).toString(16)}" }`,
  );
  const css = `.far, .icon { font-family: Icons } [data-icon]::before { content: attr(data-icon) }`;
  const sets = new IconSets([readStylesheet(css + rules.join(''))]);
  const icons = new Set(names.map((_, index) => 0xf000 + index));
  const fonts = [{ icons, ligatures: new Set(ligatures), inventory: { axes: {} } }];
  return { sets, fonts, vocabulary: new Vocabulary(sets, fonts, new Set(['icons'])) };
}
