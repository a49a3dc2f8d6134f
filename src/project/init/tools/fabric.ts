import { dirname, parse, resolve } from 'node:path';
import * as v from 'valibot';
import { isRecord, parseOptions } from '../../../base/options/validate.ts';
import { findFiles } from '../../../base/disk/find-files.ts';
import { SCHEMA_PATH } from '../../edit/json-changes.ts';
import { pathFrom, type Imported } from './imported.ts';

export function isFabric({ glyphs }: Record<string, unknown>): boolean {
  return Array.isArray(glyphs) && glyphs.some((glyph) => isRecord(glyph) && 'name' in glyph);
}

const fabricOptions = {
  fontName: v.optional(v.string(), 'fabric-icons'),
  fontFamilyName: v.optional(v.string(), 'FabricMDL2Icons'),
  hashFontFileName: v.optional(v.boolean()),
  glyphs: v.array(
    v.object({
      name: v.string(),
      unicode: v.pipe(v.string(), v.regex(/^[\da-f]{2,6}$/i, 'expected hexadecimal digits')),
    }),
  ),
};

/** The subset's download has config/<name>.json beside fonts/<name>-<hash>.woff. */
export async function fromFabric(data: object, path: string, cwd: string): Promise<Imported> {
  const { fontName, fontFamilyName, hashFontFileName, glyphs } = parseOptions(
    fabricOptions,
    data,
    path,
  );
  const nearby = await findFiles(
    ['../fonts', 'fonts', '.'].map((dir) => `${dir}/*.{woff,woff2,ttf,otf}`),
    { cwd: dirname(path) },
  );
  const font = nearby.find((match) => parse(match.path).name.startsWith(fontName)) ?? nearby.at(0);
  const file = pathFrom(cwd, font?.path ?? resolve(dirname(path), `../fonts/${fontName}.woff`));
  const names = Object.fromEntries(
    glyphs.map(({ name, unicode }) => [name, Number.parseInt(unicode, 16)]),
  );
  return {
    config: {
      $schema: SCHEMA_PATH,
      outDir: 'iconweld',
      merge: true,
      // Fabric's classes are `ms-Icon ms-Icon--Add`.
      prefix: 'ms-Icon-',
      baseSelector: '.ms-Icon',
      fontName: fontFamilyName,
      fontFileName: fontName,
      hashFileNames: hashFontFileName,
      cssChoices: [],
      sources: [{ provider: 'font', file, names, icons: Object.keys(names) }],
    },
    notes: font
      ? []
      : [`The subset's font was not found. Put it at ${file}, or change "file" in the config.`],
  };
}
