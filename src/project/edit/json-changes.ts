import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { applyEdits, findNodeAtLocation, modify, parseTree, type JSONPath } from 'jsonc-parser';
import { isRecord } from '../../base/options/validate.ts';
import { commit } from '../../base/disk/commit.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { realPath } from '../../base/disk/paths.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { decodeText, encodeLike, isUnicode } from '../../base/text/encodings.ts';

export interface SourceEntry extends Record<string, unknown> {
  provider: string;
  icons?: string[];
  exclude?: string[];
}

/** A config as plain data, to be changed. */
export interface ConfigData extends Record<string, unknown> {
  sources: SourceEntry[];
}

export const SCHEMA_PATH = './node_modules/iconweld/dist/schema.json';

/** JSON with short lists on one line, as a person would write it. */
export function formatConfig(value: unknown, indent = '', unit = '  '): string {
  const flat = oneLine(value);
  if (
    typeof value !== 'object' ||
    value === null ||
    (indent !== '' && indent.length + flat.length < 80)
  )
    return flat;
  const inner = indent + unit;
  const items = Array.isArray(value)
    ? value.map((item) => formatConfig(item, inner, unit))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => `${JSON.stringify(key)}: ${formatConfig(item, inner, unit)}`);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (!isRecord(value)) return JSON.stringify(value) ?? 'null';
  const members = Object.entries(value).filter(([, item]) => item !== undefined);
  return members.length > 0
    ? `{ ${members.map(([key, item]) => `${JSON.stringify(key)}: ${oneLine(item)}`).join(', ')} }`
    : '{}';
}

export type Change = { kind: 'set' | 'append' | 'remove'; path: JSONPath; value: unknown };

/** The fewest changes that turn one value into the other, in an order that keeps each path valid. */
export function changesBetween(before: unknown, after: unknown, path: JSONPath = []): Change[] {
  if (isDeepStrictEqual(before, after)) return [];
  if (isRecord(before) && isRecord(after)) {
    return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap(
      (key): Change[] => {
        if (before[key] === undefined)
          return after[key] === undefined
            ? []
            : [{ kind: 'append', path: [...path, key], value: after[key] }];
        if (after[key] === undefined)
          return [{ kind: 'remove', path: [...path, key], value: before[key] }];
        return changesBetween(before[key], after[key], [...path, key]);
      },
    );
  }
  if (!Array.isArray(before) || !Array.isArray(after)) return [{ kind: 'set', path, value: after }];
  const matches = (a: unknown, b: unknown): boolean =>
    isRecord(a) && isRecord(b) ? a.provider === b.provider : a === b;
  const changes: Change[] = [];
  let kept = 0;
  for (const item of before as unknown[]) {
    if (kept < after.length && matches(item, after[kept]))
      changes.push(...changesBetween(item, after[kept], [...path, kept++]));
    else changes.push({ kind: 'remove', path: [...path, kept], value: item });
  }
  return [
    ...changes,
    ...after
      .slice(kept)
      .map((value, index): Change => ({ kind: 'append', path: [...path, kept + index], value })),
  ];
}

function pathLabel(path: JSONPath): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .slice(1);
}

export function describeConflict(path: JSONPath, there: unknown, here: unknown): string {
  const [a, b] = [there, here].map((value) => (value === undefined ? 'removed' : oneLine(value)));
  return `${pathLabel(path)} is ${a} there and ${b} here`;
}

/** Describes a change in words, for a JavaScript config that the user must edit by hand. */
export function describeChange({ kind, path, value }: Change): string {
  const isItem = typeof path.at(-1) === 'number' && kind !== 'set';
  const where = pathLabel(isItem ? path.slice(0, -1) : path);
  if (kind === 'remove')
    return isItem ? `remove ${oneLine(value)} from ${where}` : `remove ${where}`;
  return isItem ? `add ${oneLine(value)} to ${where}` : `set ${where} to ${oneLine(value)}`;
}

/** Touches only what changes. jsonc-parser's own edits would reformat lines and drop comments. */
function applyChange(text: string, { kind, path, value }: Change): string {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const parent = root && findNodeAtLocation(root, path.slice(0, -1));
  const node = root && findNodeAtLocation(root, path);
  const siblings = parent?.children ?? [];
  const splice = (from: number, to: number, inserted = '', into = text): string =>
    into.slice(0, from) + inserted + into.slice(to);
  const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
  const commaAfter = (end: number): number => {
    TRIVIA.lastIndex = end;
    TRIVIA.test(text);
    return text[TRIVIA.lastIndex] === ',' ? TRIVIA.lastIndex : -1;
  };

  if (kind === 'remove' && node) {
    const item = node.parent?.type === 'property' ? node.parent : node;
    const end = item.offset + item.length;
    const comma = commaAfter(end);
    const previous = siblings[siblings.indexOf(item) - 1];
    const start =
      item.offset - (/(?:\r?\n)?[ \t]*$/.exec(text.slice(0, item.offset))?.[0].length ?? 0);
    const startsLine = text.slice(start, item.offset).includes('\n');
    const endsLine = /^[ \t]*\r?\n/.test(text.slice(comma < 0 ? end : comma + 1));
    if (comma >= 0) {
      const withoutComma = splice(comma, comma + 1);
      return (startsLine ? endsLine : previous)
        ? splice(start, end, '', withoutComma)
        : splice(
            item.offset,
            end + (/^[ \t]*/.exec(withoutComma.slice(end))?.[0].length ?? 0),
            '',
            withoutComma,
          );
    }
    const rest = splice(startsLine && !endsLine ? item.offset : start, end);
    const before = previous ? commaAfter(previous.offset + previous.length) : -1;
    return before < 0 ? rest : splice(before, before + 1, '', rest);
  }
  if (kind === 'set' && node) return splice(node.offset, node.offset + node.length, oneLine(value));
  if (!parent) return applyEdits(text, modify(text, path, value, {}));

  const entry =
    (parent.type === 'object' ? `${JSON.stringify(path.at(-1))}: ` : '') + oneLine(value);
  const last = siblings.at(-1);
  if (!last) return splice(parent.offset + 1, parent.offset + 1, entry);
  const end = last.offset + last.length;
  const lead = /\r?\n[ \t]*$/.exec(text.slice(0, last.offset))?.[0];
  const comma = commaAfter(end);
  // If each item has its own line, insert after the last item's trailing comment.
  const lineEnd =
    (comma < 0 ? end : comma + 1) +
    (/^[ \t]*\/\/.*/.exec(text.slice(comma < 0 ? end : comma + 1))?.[0].length ?? 0);
  if (!lead) return splice(end, end, `, ${entry}`);
  return comma < 0
    ? splice(end, end, ',', splice(lineEnd, lineEnd, lead + entry))
    : splice(lineEnd, lineEnd, `${lead}${entry},`);
}

export function editJson(text: string, changes: Change[]): string {
  return changes.reduce(applyChange, text);
}

/** Saves changes to a JSON config in its own encoding, unless the file is no longer as it was read. */
export function saveJsonConfig(
  path: string,
  read: Buffer | undefined,
  before: unknown,
  after: ConfigData,
): void {
  const current = readIfExists(path);
  if (current && read ? !current.equals(read) : current !== read) {
    throw new ConfigError(
      `${path} has changed on disk, so it was not overwritten. Load it again, then repeat the change.`,
    );
  }
  if (read && !isUnicode(read))
    throw new ConfigError(
      `${path} is not UTF-8, so a change could garble its text. Save it as UTF-8 first.`,
    );
  const data = read
    ? encodeLike(editJson(decodeText(read), changesBetween(before, after)), read)
    : `${formatConfig(after)}\n`;
  commit({ dir: dirname(path), writes: [{ path: realPath(path), like: path, data: () => data }] });
}
