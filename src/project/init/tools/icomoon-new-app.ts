import * as v from 'valibot';
import { isRecord, parseOptions } from '../../../base/options/validate.ts';
import { ConfigError } from '../../../base/errors/errors.ts';
import { drawingOf, UnknownPart } from './icomoon-drawing.ts';
import { colourNotes, namesOf } from './icomoon.ts';
import type { DrawnIcon, IconSet } from './icon-set.ts';
import { baselineNotes, listNote } from './imported.ts';

/** The part of the em below the baseline in the app's fonts, by default. */
const DESCENT = 64 / 1024;

const setting = v.optional(v.object({ value: v.optional(v.string()) }), {});
const fontFormat = v.object({
  item: v.object({
    tag: v.literal('ItemFont'),
    args: v.tuple([v.object({ fontFamily: setting, prefix: setting })]),
  }),
});

const project = {
  formats: v.optional(v.array(v.unknown()), []),
  glyphs: v.array(
    v.object({
      extras: v.object({ name: v.nullish(v.string(), ''), codePoint: v.nullish(v.number(), 0) }),
      node: v.optional(v.unknown()),
      palettes: v.optional(v.unknown()),
    }),
  ),
};

export function isNewIcoMoon({ glyphs }: Record<string, unknown>): boolean {
  return Array.isArray(glyphs) && glyphs.some((glyph) => isRecord(glyph) && 'extras' in glyph);
}

export function readNewIcoMoon(data: Record<string, unknown>, label: string): IconSet {
  const { formats, glyphs } = parseOptions(project, data, label);
  const font = formats.map((format) => v.safeParse(fontFormat, format)).find((one) => one.success)
    ?.output.item.args[0];
  const unread: string[] = [];
  const icons = glyphs.flatMap(({ extras: { name, codePoint }, node, palettes }): DrawnIcon[] => {
    const names = namesOf(name, codePoint);
    try {
      return [{ names, codePoint, ...drawingOf(node, palettes) }];
    } catch (error) {
      if (!(error instanceof UnknownPart)) throw error;
      unread.push(`${names[0]} (${error.message})`);
      return [];
    }
  });
  const notes = listNote(
    'These icons are left out, since a part of their drawing is not understood. Export them from IcoMoon as SVG, or take them from its font with the provider "font"',
    unread,
  );
  if (icons.length === 0) throw new ConfigError(`No icon of ${label} can be read. ${notes[0]}`);
  return {
    label,
    fontName: font?.fontFamily.value?.trim() || 'icomoon',
    affixes: [font?.prefix.value ?? 'icon-', ''],
    icons,
    isIncomplete: unread.length > 0,
    notes: [...notes, ...colourNotes(icons), ...baselineNotes(DESCENT)],
  };
}
