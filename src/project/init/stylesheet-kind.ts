import { readStylesheet } from '../../site/css/stylesheet.ts';
import { isOneCharacter } from '../../base/text/code-points.ts';
import { soundsLikeIconFont } from '../../site/fonts/icon-font-name.ts';

/**
 * `icons`: most rules are icons. `font`: an icon font and a few classes. `mixed`: an icon font among
 * many other rules. `extras`: a few icon rules with no font, which may be the app's own.
 */
export function kindOf(css: string): 'icons' | 'extras' | 'font' | 'mixed' | undefined {
  const { rules, faces, imports } = readStylesheet(css, /./);
  const icons = rules
    .flatMap(({ declarations }) => declarations.flatMap(({ parts }) => parts.strings))
    .filter((text) => isOneCharacter(text) && /[\p{Co}\uf900-\uffff]/u.test(text)).length;
  if (icons > 0 && icons >= 0.4 * (rules.length + faces.length))
    return icons < 20 && faces.length + imports.length === 0 ? 'extras' : 'icons';
  if (!faces.some(({ start, end }) => icons >= 20 || soundsLikeIconFont(css.slice(start, end))))
    return undefined;
  return rules.length <= 12 ? 'font' : 'mixed';
}
