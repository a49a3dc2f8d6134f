// Finds the elements that use Material's ligature fonts. A quoted word anywhere may be a ligature,
// but only in these elements is an unknown word a mistake.
import type { Place, SourceText } from '../../base/text/source-text.ts';

export interface LigatureFindings {
  /** The unquoted words in icon elements. A word is `certain` if it is the element's whole text. */
  words: (Place & { text: string; fontClass?: string; certain: boolean })[];
  /** Icon elements whose text is set at run time. */
  dynamic: Place[];
  /** The class of every font that the app names, whether by class or by family. */
  fontClasses: Set<string>;
}

const FONT =
  /material[- ](?:icons|symbols)(?:[- ](?:outlined|rounded|round|sharp|two[- ]tone))?(?![\w-])/gi;
const ICON_ELEMENT = /<(?:mat-icon|md-icon|mwc-icon|v-icon|q-icon|Icon|MatIcon)(?![\w-])/g;
/** The rest of a tag, then its content up to the closing tag. A `>` may stand in quotes or braces. */
const REST_OF_ELEMENT =
  /((?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}|[^>"'{]){0,1500})>([^]{0,400}?)(?=<\/|$)/y;
const NAME_ATTRIBUTE =
  /(?<![\w-])([:[]?)(?:fontIcon|name|icon|data-icon|v-text|x-text|textContent|innerText)\]?\s*=\s*("[^"]*"|'[^']*'|\{[^}]*\})/gi;
const TEMPLATE_BLOCK = /\{[{%#:/][^]*?\}+|<[?%][^]*?[?%]>|@\w+(\s*\([^)]*\))?|<[^>]*>|&#?\w+;/g;
const QUOTED_CHOICE = /^[{\s]*["'`]\w+["'`][\s}]*$|\?[^]*["'`]\s*:\s*["'`]\w+["'`][\s})"]*$/;

export function scanLigatures(source: SourceText, findings: LigatureFindings): void {
  const { text } = source;
  const tags = new Map<number, string | undefined>();
  for (const { index } of text.matchAll(ICON_ELEMENT)) tags.set(index, undefined);
  for (const { 0: name, index } of text.matchAll(FONT)) {
    const isFamily = name.includes(' ');
    if (isFamily && !/font[^;{}]*$/i.test(text.slice(Math.max(0, index - 80), index))) continue;
    // A package name in an import or a URL does not count as a use of its font.
    const end = index + name.length;
    if (text[index - 1] === '/' || /^(\/|\.s?css)/.test(text.slice(end, end + 5))) continue;
    const fontClass = name.toLowerCase().replaceAll(' ', '-');
    findings.fontClasses.add(fontClass);
    const start = isFamily ? -1 : openTagBefore(text, index);
    if (start >= 0) tags.set(start, fontClass);
  }
  for (const [start, fontClass] of tags) scanElement(source, start, fontClass, findings);
}

function elementAt(text: string, start: number): [tag: string, inner: string] {
  REST_OF_ELEMENT.lastIndex = 0;
  const [, tag = '', inner = ''] = REST_OF_ELEMENT.exec(text.slice(start, start + 2000)) ?? [];
  return [tag, inner];
}

/** Where the tag that holds this offset starts, or -1. */
function openTagBefore(text: string, offset: number): number {
  const from = Math.max(0, offset - 1000);
  const start = from + text.slice(from, offset).search(/<[a-z][^<]*$/i);
  return start >= from && start + elementAt(text, start)[0].length > offset ? start : -1;
}

function scanElement(
  source: SourceText,
  start: number,
  fontClass: string | undefined,
  { words, dynamic }: LigatureFindings,
): void {
  const [tag, inner] = elementAt(source.text, start);
  const content = tag.endsWith('/') ? '' : inner.replace(/<!--[^]*?-->|\\[nt]/g, '').trim();
  const place = source.placeAt(start);
  // Other libraries also have an <Icon>, whose names need not be Material's.
  const isMaterial =
    !source.isIgnoredAt(start) && (fontClass !== undefined || /^<(mat|md|mwc)-icon/.test(tag));
  const add = (text: string, certain: boolean): void =>
    void words.push({
      file: place.file,
      line: place.line,
      text,
      fontClass,
      certain: certain && isMaterial,
    });

  const expressions: string[] = [];
  if (/^[\w-]+$/.test(content))
    add(content.toLowerCase(), !content.includes('-') || fontClass !== undefined);
  else {
    // Take the words between template blocks: `star` and `tour` in @if (a) { star } @else { tour }.
    const between = content.replace(TEMPLATE_BLOCK, ' ').match(/(?<!\S)\w+(?!\S)/g) ?? [];
    for (const word of between) add(word, false);
    const isChoice = /\belse\b/.test(content) && between.length > 1;
    if (!isChoice && /[{$@]|<[?%]|["'`]\s*\+/.test(content)) expressions.push(content);
  }
  for (const [attribute, bound, value] of tag.matchAll(NAME_ATTRIBUTE)) {
    if (bound || /^[vx]-/.test(attribute) || /[{$]/.test(value))
      expressions.push(value.replace(/^["']|["']$/g, ''));
    else if (/^fontIcon/i.test(attribute)) add(value.slice(1, -1), true);
  }
  if (isMaterial && !expressions.every((one) => QUOTED_CHOICE.test(one))) dynamic.push(place);
}
