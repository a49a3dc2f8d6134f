// The frame of every report: one HTML file in the gallery's look, with no script and nothing to fetch.
import { dirname, resolve } from 'node:path';
import { commit } from '../../../base/disk/commit.ts';
import { fileAbove, isDirectory } from '../../../base/disk/paths.ts';
import { readIfExists } from '../../../base/disk/read-file.ts';
import { ConfigError } from '../../../base/errors/errors.ts';
import { readAsset } from '../../../base/runtime/own-package.ts';
import { formatCount } from '../../../base/text/figures.ts';
import { REPORT_MARK } from '../../../site/file-kinds.ts';
import { Markup, markup } from './markup.ts';

export interface Section {
  title: string;
  /** A section with no body is left out. */
  body: Markup | false;
  /** How many things it lists, for the link to it. */
  count?: number;
  /** A word that stands out beside the title. */
  badge?: string;
}

export interface ReportPage {
  /** The command, above the title. */
  kind: string;
  title: string;
  /** What stands under the title. */
  summary: Markup;
  sections: Section[];
}

export function reportPage({ kind, title, summary, sections }: ReportPage): string {
  const shown = sections.filter(({ body }) => body);
  const links = shown.map(
    ({ title: text, count }, index) =>
      markup`<a href="#part-${index}">${text}</a>${count !== undefined && `: ${formatCount(count)}`}`,
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">${new Markup(REPORT_MARK)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}: ${kind}</title><link rel="icon" href="data:,">
<style>${new Markup(readAsset('dist/web/report.css'))}</style></head>
<body><header><p class="_eyebrow">${kind}</p><h1>${title}</h1>${summary}
${links.length > 0 && markup`<nav>${listOf(links)}</nav>`}</header>
<main>${shown.map(sectionMarkup)}</main></body></html>
`.source;
}

function sectionMarkup({ title, badge, body }: Section, index: number): Markup {
  return markup`<section id="part-${index}"><h2>${title}${badge && markup` <span class="_breaking">${badge}</span>`}</h2>${body}</section>`;
}

export function section(title: string, body: Markup | false, count?: number): Section {
  return { title, body, count };
}

export function listOf(items: (Markup | string)[]): Markup | false {
  return items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

/** A bar that is filled by `part` of `whole`. The figures must stand beside it. */
export function bar(part: number, whole: number): Markup {
  const share = Math.min(100, (100 * part) / (whole || 1)).toFixed(1);
  return markup`<div class="_bar" aria-hidden="true"><span style="width:${share}%"></span></div>`;
}

/** Call it before the work too, so that a wrong path costs no run. */
export function checkReportPath(file: string): void {
  if (isDirectory(file))
    throw new ConfigError(
      `The report cannot be written to ${file}, which is a folder. Name a file, such as report.html.`,
    );
  const blocker = fileAbove(file);
  if (blocker !== undefined)
    throw new ConfigError(
      `The report cannot be written to ${file}, since ${blocker} is a file and not a folder. Choose another path.`,
    );
  const existing = readIfExists(file);
  if (existing?.length && !existing.includes(REPORT_MARK))
    throw new ConfigError(
      `${file} is no report of iconweld's, and will not be overwritten. Choose another name.`,
    );
}

export function writeReport(file: string, page: string): void {
  checkReportPath(file);
  const path = resolve(file);
  commit({ dir: dirname(path), writes: [{ path, data: () => page }] });
}
