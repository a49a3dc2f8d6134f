// A provider turns a source's options into a catalogue, which lists its icons and says where each
// is drawn.
import { bi } from './bi.ts';
import { css } from './css.ts';
import { fa } from './fa.ts';
import { FA_FREE, FA_PRO } from './fa-package.ts';
import { findPackageDir } from './installed-package.ts';
import { fa4 } from './fa4.ts';
import { mdi } from './mdi.ts';
import { mi } from './mi.ts';
import { font } from './font.ts';
import { iconify } from './iconify.ts';
import { ms } from './ms.ts';
import { placeable } from './placed-icons.ts';
import { svg } from './svg.ts';

/** The built-in sources, by their `provider` name in a config. */
export const SOURCES = {
  fa: placeable(fa),
  fa4: placeable(fa4),
  mdi: placeable(mdi),
  bi: placeable(bi),
  mi: placeable(mi),
  ms: placeable(ms),
  iconify,
  svg,
  font: placeable(font),
  css: placeable(css),
};

export type SourceId = keyof typeof SOURCES;

/** The npm package that each provider reads, used to detect what a project has installed. */
export const PACKAGES = {
  fa: FA_FREE,
  fa4: 'font-awesome',
  mdi: '@mdi/font',
  bi: 'bootstrap-icons',
  mi: 'material-icons',
  ms: 'material-symbols',
};

/** The providers whose package the project has. */
export function installedProviders(cwd: string): string[] {
  return Object.entries(PACKAGES)
    .filter(
      ([id, name]) => findPackageDir(name, cwd) ?? (id === 'fa' && findPackageDir(FA_PRO, cwd)),
    )
    .map(([id]) => id);
}
