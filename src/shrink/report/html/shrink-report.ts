// In: what a run of shrink did. Out: a page that shows what was kept, and why.
import { posix } from 'node:path';
import { formatBytes } from '../../../base/text/figures.ts';
import type { FontReader } from '../../../font/reader.ts';
import { keptRulesLines, type Spelling } from '../../../site/notices/wording.ts';
import { MAX_PLACES } from '../../../site/uses/sightings.ts';
import type { Savings, ShrunkFont, WholeFont } from '../savings.ts';
import { filesByReason, fontLines, lettersLines, totalLines } from '../summary.ts';
import { costTable } from './cost-table.ts';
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
  isMinifiedLater?: boolean;
}

export function shrinkReport(facts: ShrinkFacts): string {
  const { title, totalBytes, leftAlone, warnings, wholeFonts, keptRules } = facts;
  const [total = 'No file seems to show an icon in a font that was cut.', ...notes] = totalLines(
    facts,
    facts.isMinifiedLater,
  );
  const others = leftAlone.filter(({ file }) => !wholeFonts.some((font) => font.file === file));
  const reasons = [...filesByReason(others)].map(
    ([reason, files]) => markup`${files.map((file) => markup`<code>${file}</code><br>`)}${reason}`,
  );
  return reportPage({
    kind: 'iconweld shrink',
    title,
    summary: markup`<p>${total}</p>${totalBytes.before > 0 && bar(totalBytes.after, totalBytes.before)}
${notes.map((note) => markup`<p class="_note">${note}</p>`)}`,
    // The short lists come first, since a font may have a thousand tiles.
    sections: [
      listSection('Warnings', warnings),
      section('Left alone', listOf(reasons), others.length),
      listSection('Where the rules of unused icons stay', keptRulesLines(keptRules)),
      ...fontSections(facts),
    ],
  });
}

function listSection(title: string, items: (Markup | string)[]): Section {
  return section(title, listOf(items), items.length);
}

/** The fonts that visitors get, largest first, and then the others. */
function fontSections(facts: ShrinkFacts): Section[] {
  const { fonts, wholeFonts, readers, option } = facts;
  const all = [
    ...wholeFonts.map((font) => ({
      used: true,
      bytes: font.bytes,
      part: wholeSection(font, facts),
    })),
    ...fonts.map((font, index) => ({
      used: font.used,
      bytes: font.after,
      part: cutSection(font, readers[index], option),
    })),
  ];
  return all
    .toSorted((a, b) => Number(b.used) - Number(a.used) || b.bytes - a.bytes)
    .map(({ part }) => part);
}

function wholeSection(font: WholeFont, { leftAlone, option }: ShrinkFacts): Section {
  const reason = leftAlone.find(({ file }) => file === font.file)?.reason;
  return {
    title: `${posix.basename(font.file)}: ${formatBytes(font.bytes)}, not cut`,
    body: markup`<p><code>${font.file}</code></p>${bar(1, 1)}
<p>It stays whole, at ${formatBytes(font.bytes)}. ${reason}</p>${costTable(font, option)}`,
  };
}

function cutSection(font: ShrunkFont, reader: FontReader, option: Spelling): Section {
  const { family, file, before, after, uses, used } = font;
  const lines = [...fontLines(font, option), ...lettersLines({ fonts: [font] }, option)];
  const tiles = uses.map((use) => tile(use, reader, option));
  return {
    title: `${family}: ${formatBytes(after)}${used ? '' : ', seemingly unused'}`,
    body: markup`<p><code>${file}</code></p>${bar(after, before)}
${lines.map((line) => markup`<p>${line}</p>`)}${costTable(font, option)}
${uses.length > 0 && markup`<h3>Kept icons</h3><div class="_tiles">${tiles}</div>`}`,
  };
}

function tile(use: ShrunkFont['uses'][number], reader: FontReader, option: Spelling): Markup {
  const { icon, text, places, morePlaces = 0, keptBy } = use;
  const lines = places.map(({ file, line, isGuess }) => ({
    short: `${isGuess ? 'guessed from ' : ''}${posix.basename(file)}:${line}`,
    long: `${file}:${line}${isGuess ? ' has a part of the name, which a script may complete' : ''}`,
  }));
  if (keptBy === 'keep' || keptBy === 'letter') {
    const cause = keptBy === 'keep' ? `kept by ${option('keep')}` : 'a script may show any letter';
    lines.unshift({ short: cause, long: cause });
  }
  const others = lines.length - 1 + morePlaces;
  // Only so many places of a name are recorded.
  const orMore = places.length + morePlaces >= MAX_PLACES ? ' or more' : ' more';
  const items = lines.map(({ long }) => markup`<li>${long}</li>`);
  if (morePlaces > 0) items.push(markup`<li>and ${morePlaces}${orMore}</li>`);
  return markup`<details class="_tile"><summary>${glyphPicture(reader, text)}<span><b>${icon}</b><small>${lines.at(0)?.short}${others > 0 && ` and ${others}${orMore}`}</small></span></summary><ul>${items}</ul></details>`;
}
