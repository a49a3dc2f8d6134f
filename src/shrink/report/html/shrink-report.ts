// In: what a run of shrink did. Out: a page that shows what was kept, and why.
import type { FontReader } from '../../../font/reader.ts';
import { KEPT_RULES, type Spelling } from '../../../site/notices/wording.ts';
import type { Savings, ShrunkFont } from '../savings.ts';
import { fontLines, lettersLines, totalLines } from '../summary.ts';
import { formatBytes } from '../../../base/text/figures.ts';
import { glyphPicture } from './glyph-picture.ts';
import { markup, type Markup } from './markup.ts';
import { bar, listOf, reportPage, section, type Section } from './page.ts';

export interface ShrinkFacts extends Savings {
  title: string;
  leftAlone: { file: string; reason: string }[];
  warnings: string[];
  /** The whole font of each of `fonts`, in their order. */
  readers: FontReader[];
  option: Spelling;
}

export function shrinkReport(facts: ShrinkFacts): string {
  const { title, fonts, totalBytes, leftAlone, warnings, readers, option } = facts;
  const [total = 'No file seems to show an icon in a font that was cut.'] = totalLines(facts);
  const sections = fonts.map((font, index) => ({
    font,
    part: fontSection(font, readers[index], option),
  }));
  return reportPage({
    kind: 'iconweld shrink',
    title,
    summary: markup`<p>${total}</p>${totalBytes.before > 0 && bar(totalBytes.after, totalBytes.before)}`,
    sections: [
      section('Warnings', listOf(warnings)),
      section('Where the rules of unused icons stay', listOf(facts.keptRules.map(keptRulesItem))),
      ...sections.flatMap(({ font, part }) => (font.used ? part : [])),
      ...sections.flatMap(({ font, part }) => (font.used ? [] : part)),
      section(
        'Left alone',
        listOf(leftAlone.map(({ file, reason }) => markup`<code>${file}</code><br>${reason}`)),
      ),
    ],
  });
}

function keptRulesItem({ file, prefix, code }: Savings['keptRules'][number]): Markup {
  return markup`<code>${file}</code><br>The rules of <code>${prefix}*</code> stay, because ${KEPT_RULES[code]}.`;
}

function fontSection(font: ShrunkFont, reader: FontReader, option: Spelling): Section {
  const { family, file, before, after, uses } = font;
  const tiles = uses.map((use) => tile(use, reader, option));
  const body = markup`<p><code>${file}</code></p>${bar(after, before)}
${[...fontLines(font, option), ...lettersLines({ fonts: [font] }, option)].map((line) => markup`<p>${line}</p>`)}${costTable(font, option)}
${uses.length > 0 && markup`<h3>Kept icons</h3><div class="_tiles">${tiles}</div>`}`;
  return section(family, body);
}

function costTable({ costliest }: ShrunkFont, option: Spelling): Markup | undefined {
  if (costliest.length === 0) return undefined;
  const rows = costliest.map(
    ({ path, icons, bytes, hasPages }) =>
      markup`<tr><td><code>${path}</code>${hasPages && markup` <small>on pages</small>`}</td><td class="_number">${icons}</td><td class="_number">${formatBytes(bytes)}</td></tr>`,
  );
  return markup`<h3>What costs the most icons</h3>
<p class="_note">Nothing else names these icons. If your visitors do not see them, give the path to <code>${option('exclude')}</code>.</p>
<table><thead><tr><th>File or folder</th><th class="_number">Icons</th><th class="_number">Saves about</th></tr></thead><tbody>${rows}</tbody></table>`;
}

function tile(
  { icon, text, places }: ShrunkFont['uses'][number],
  reader: FontReader,
  option: Spelling,
): Markup {
  const lines = places.map(({ file, line }) => `${file}:${line}`);
  const [first = `kept by ${option('keep')}`] = lines;
  const more = lines.length > 1 ? ' and more' : '';
  return markup`<details class="_tile"><summary>${glyphPicture(reader, text)}<span><b>${icon}</b><small>${first.replace(/^.*\//, '')}${more}</small></span></summary><ul>${lines.map((line) => markup`<li>${line}</li>`)}</ul></details>`;
}
