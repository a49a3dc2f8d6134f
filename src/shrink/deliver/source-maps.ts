import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { messageOf } from '../../base/errors/errors.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { percentDecoded, urlOfPath } from '../../site/addresses.ts';
import type { Survey } from '../../site/survey.ts';
import { applyEdits, inOrder, type Edit } from '../../base/text/edits.ts';
import { inWords } from '../../site/notices/notices.ts';
import type { Revision } from '../../site/site.ts';
import type { EarlierRuns } from '../earlier/restore.ts';

/**
 * A source map field that holds the hash of the stylesheet that the map was adjusted for. The two
 * files cannot be replaced atomically, so without it the run after a killed one would adjust the
 * map twice.
 */
const STYLESHEET_HASH_FIELD = 'x_iconweld_stylesheet';

const MAP_COMMENT = /\/\*\s*[#@]\s*sourceMappingURL=([^\s*]+)/dg;
const MAPPINGS = new RegExp(`("mappings"\\s*:\\s*)"[^"]*"(?:,"${STYLESHEET_HASH_FIELD}":"\\w*")?`);

/** A segment of a map, by its offset in the stylesheet. */
type PlacedSegment = [offset: number, segment: SourceMapSegment];

/** Adjusts the source maps of the edited stylesheets. Returns the paths of the map files. */
export function moveSourceMaps(survey: Survey, earlier: EarlierRuns): Set<string> {
  const { site, addresses } = survey;
  const maps = new Set<string>();
  for (const path of site.edits.keys()) {
    if (!survey.isStylesheet(path)) continue;
    const sinceDisk = site.revisionsOf(path);
    const sinceOriginal = sinceDisk.slice(earlier.roundsOfRestoring(path));
    const css = site.text(path);
    const comment = [...css.matchAll(MAP_COMMENT)].at(-1);
    const span = comment?.indices?.[1];
    if (!comment || !span) continue;
    const url = comment[1];
    const [start, end] = span;
    try {
      if (/^data:/i.test(url)) {
        const revisions = earlier.undone.has(path) ? sinceOriginal : sinceDisk;
        if (revisions.length > 0 && revisions[0].text !== css)
          site.edit(path, [{ start, end, text: movedDataUrl(url, revisions, css) }]);
        continue;
      }
      const map = addresses.resolve(url, urlOfPath(path)).path;
      // A copy of a stylesheet still refers to the original's map.
      if (map === undefined || maps.has(map) || site.added.has(path)) continue;
      maps.add(map);
      // A map without iconweld's field describes the original stylesheet.
      const revisions = site.text(map).includes(STYLESHEET_HASH_FIELD) ? sinceDisk : sinceOriginal;
      if (revisions.length === 0 || revisions[0].text === css) continue;
      const obstacle = site.whyReadOnly(map);
      if (obstacle !== undefined) throw new Error(inWords(obstacle));
      site.edit(map, mapEdits(site.text(map), revisions, css, contentHash(css)));
    } catch (error) {
      const cause = messageOf(error).replace(/\.$/, '');
      site.notices.warn({ code: 'stale-map', file: path, cause });
    }
  }
  return maps;
}

function movedDataUrl(url: string, revisions: Revision[], css: string): string {
  const head = url.slice(0, url.indexOf(',') + 1);
  const isBase64 = /;base64,$/i.test(head);
  const body = percentDecoded(url.slice(head.length));
  const json = isBase64 ? Buffer.from(body, 'base64').toString() : body;
  const moved = applyEdits(json, mapEdits(json, revisions, css));
  if (isBase64) return head + Buffer.from(moved).toString('base64');
  return head + encodeURIComponent(moved).replaceAll('*', '%2A');
}

function mapEdits(json: string, revisions: Revision[], css: string, hash?: string): Edit[] {
  const map: Record<string, unknown> = Object(JSON.parse(json.replace(/^\)\]\}'.*/, '')));
  const written = MAPPINGS.exec(json);
  if (!written || typeof map.mappings !== 'string')
    throw new Error('it has no "mappings" of its own');
  if (hash !== undefined && map[STYLESHEET_HASH_FIELD] === hash) return [];
  const placed = revisions.reduce(moveSegments, placeSegments(map.mappings, revisions[0].text));
  const stamp = hash === undefined ? '' : `,"${STYLESHEET_HASH_FIELD}":"${hash}"`;
  const text = `${written[1]}"${mappingsOf(placed, css)}"${stamp}`;
  return [{ start: written.index, end: written.index + written[0].length, text }];
}

function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
}

function placeSegments(mappings: string, css: string): PlacedSegment[] {
  const starts = [...lineStarts(css), css.length + 1];
  return decode(mappings).flatMap((segments, line) =>
    segments
      .map((segment): PlacedSegment => [starts[line] + segment[0], segment])
      .filter(([offset]) => offset < starts[line + 1]),
  );
}

/** Moves each segment with its text. In replaced text, only a segment at the start is kept. */
function moveSegments(placed: PlacedSegment[], revision: Revision): PlacedSegment[] {
  const edits = inOrder(revision.edits);
  let next = 0;
  let growth = 0;
  return placed.flatMap(([offset, segment]): PlacedSegment[] => {
    for (; next < edits.length && edits[next].end <= offset; next++)
      growth += edits[next].text.length - (edits[next].end - edits[next].start);
    const edit = edits.at(next);
    const isKept = !edit || offset < edit.start || (offset === edit.start && edit.text !== '');
    return isKept ? [[offset + growth, segment]] : [];
  });
}

function mappingsOf(placed: PlacedSegment[], css: string): string {
  const starts = lineStarts(css);
  const lines: SourceMapSegment[][] = [[]];
  for (const [offset, segment] of placed) {
    while (starts[lines.length] <= offset) lines.push([]);
    segment[0] = offset - starts[lines.length - 1];
    lines[lines.length - 1].push(segment);
  }
  return encode(lines);
}
