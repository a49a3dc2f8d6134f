// The JSON Schema of the config, from the same declarations that validate it.
import { readdirSync, readFileSync } from 'node:fs';
import { toJsonSchema, type JsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { configOptions } from '../src/core/config/job-of-config.ts';
import { buildOptions, iconNames, sourceOptions } from '../src/core/config/options.ts';
import { FORMAT_NAMES } from '../src/font/formats.ts';
import { SOURCES } from '../src/providers/registry.ts';

/** Each option's doc comment, so that editors show the same text for JSON as for TypeScript. */
function descriptionsIn(...dirs: string[]): Map<string, string> {
  const files = dirs.flatMap((dir) => readdirSync(dir).map((file) => `${dir}/${file}`));
  const source = files.map((file) => readFileSync(file, 'utf8')).join('');
  return new Map(
    [...source.matchAll(/\/\*\* (.*) \*\/\s+(\w+): v\./g)].map(([, text, name]) => [name, text]),
  );
}

export function configSchema(): JsonSchema {
  const descriptions = descriptionsIn('src/core/config', 'src/providers');
  const convert = (entries: v.ObjectEntries): JsonSchema => {
    const { $schema: _, ...schema } = toJsonSchema(v.strictObject(entries), {
      errorMode: 'ignore',
      typeMode: 'input',
    });
    for (const [name, property] of Object.entries(schema.properties ?? {})) {
      Object.assign(
        property,
        { description: descriptions.get(name) },
        name === 'formats' && { items: { type: 'string', examples: FORMAT_NAMES } },
      );
    }
    return schema;
  };
  const { strict, sort, formats, fontFileName, addHashInFontUrl } = buildOptions;
  const shared = {
    icons: v.optional(iconNames),
    ...sourceOptions,
    strict,
    sort,
    formats,
    fontFileName,
    addHashInFontUrl,
  };
  const sources = Object.entries(SOURCES).map(([id, { options }]) =>
    convert({ provider: v.literal(id), ...shared, ...options }),
  );
  const top = convert({ ...configOptions, ...buildOptions });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    ...top,
    properties: { ...top.properties, sources: { type: 'array', items: { anyOf: sources } } },
    required: ['sources'],
  };
}
