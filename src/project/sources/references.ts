import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { ConfigError } from '../../base/errors/errors.ts';
import { isDirectory, withSlashes } from '../../base/disk/paths.ts';
import { PACKAGES } from '../../providers/registry.ts';
import type { SourceEntry } from '../edit/json-changes.ts';
import { ALL_ICONS } from '../../core/select/listed-icons.ts';

export type Reference = { handle?: string; names: string[] } | { path: string };

/** `fa:clock`, `fa:clock,bell`, `mdi:*`, a bare name, or the path of a file or folder. */
export function parseReference(text: string, cwd: string): Reference {
  const [, handle, names] = /^([a-z][a-z\d-]+):([^/\\]+)$/.exec(text) ?? [];
  if (handle)
    return {
      handle,
      names: names
        .split(',')
        .filter(Boolean)
        .map((name) => (name === '*' ? ALL_ICONS : name)),
    };
  return /[/\\.]/.test(text) ? { path: resolve(cwd, withSlashes(text)) } : { names: [text] };
}

export function entryOfHandle(handle: string): SourceEntry {
  if (handle in PACKAGES) return { provider: handle };
  if (/^fa[srb]$/.test(handle))
    throw new ConfigError(`"${handle}" is a style class. Write fa:NAME, which takes every style.`);
  if (handle === 'svg' || handle === 'font')
    throw new ConfigError(`The config has no ${handle} source. Give the path of a file.`);
  return { provider: 'iconify', set: handle.replace(/^iconify-/, '') };
}

/** The source that takes all of a file or folder. */
export function entryOfPath(path: string, configDir: string): SourceEntry {
  const shown = withSlashes(relative(configDir, path)) || '.';
  const icons = [ALL_ICONS];
  if (isDirectory(path)) return { provider: 'svg', dir: shown, icons };
  if (!existsSync(path) && !shown.includes('*'))
    throw new ConfigError(`${shown} does not exist. Name an icon as fa:clock, or give a path.`);
  if (/\.svg$/i.test(path)) return { provider: 'svg', files: [shown], icons };
  if (/\.(ttf|otf|woff2?)$/i.test(path)) return { provider: 'font', file: shown, icons };
  throw new ConfigError(`${shown} is not an SVG file, a font or a folder.`);
}

/** The sources of a build that has no config. */
export function sourcesOfReferences(texts: string[], cwd: string): SourceEntry[] {
  return texts.map((text) => {
    const reference = isDirectory(resolve(cwd, text))
      ? { path: resolve(cwd, text) }
      : parseReference(text, cwd);
    if ('path' in reference) return entryOfPath(reference.path, cwd);
    if (reference.handle) return { ...entryOfHandle(reference.handle), icons: reference.names };
    throw new ConfigError(
      `"${text}" names no source. Write it as ${/^(fa|mdi|bi)-/.test(text) ? text.replace('-', ':') : `fa:${text}`}, or give a path.`,
    );
  });
}
