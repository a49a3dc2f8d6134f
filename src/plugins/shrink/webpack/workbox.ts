// Workbox's plugins precache every asset, and the slices together are as large as the whole font.
import { posix } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { isSliceName } from '../../../site/fonts/subset-name.ts';
import { pathOf } from './fonts.ts';

type Entry = { url: string };
type Transform = (entries: Entry[], compilation: Compilation) => { manifest: Entry[] };
type WorkboxConfig = { manifestTransforms?: Transform[] };

const fileOf = (url: string): string => posix.basename(pathOf(url));

/** `wholeFonts` returns the asset names of the subsets' fallback fonts. */
export function excludeSlicesFromWorkbox(
  compiler: Compiler,
  wholeFonts: (compilation: Compilation) => string[],
  warn: (message: string) => void,
): void {
  const transform: Transform = (entries, compilation) => {
    const listed = new Set(entries.map(({ url }) => fileOf(url)));
    const whole = [...new Set(wholeFonts(compilation).map(pathOf))].filter((name) =>
      listed.has(fileOf(name)),
    );
    if (whole.length > 0)
      warn(
        `Workbox precaches whole icon fonts, so every visitor still downloads them, beyond any estimate above. Give its plugin exclude: [${whole.map((name) => `'${name}', `).join('')}/\\.map$/]. An icon that the subset lacks then needs the network.`,
      );
    return { manifest: entries.filter(({ url }) => !isSliceName(url)) };
  };
  // Workbox's `exclude` cannot do this: it ignores the entries after a function.
  for (const config of workboxConfigs(compiler))
    config.manifestTransforms = [transform, ...(config.manifestTransforms ?? [])];
}

function workboxConfigs({ options }: Compiler): WorkboxConfig[] {
  return options.plugins.flatMap((plugin) => {
    const { config } = (plugin || {}) as { config?: WorkboxConfig };
    const isWorkbox =
      config && /^(GenerateSW|InjectManifest)$/.test((plugin as object).constructor.name);
    return isWorkbox ? config : [];
  });
}

export const hasWorkbox = (compiler: Compiler): boolean => workboxConfigs(compiler).length > 0;
