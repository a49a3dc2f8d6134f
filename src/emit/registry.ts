import { emitCss } from './css.ts';
import { emitGallery } from './gallery.ts';
import { emitLicenses } from './licenses.ts';
import { emitMetadata } from './metadata.ts';
import type { OutputFile, Plan, Settings } from './plan.ts';
import { emitScss } from './scss.ts';
import { emitWebfonts } from './webfonts.ts';

interface Emitter {
  /** Below the output folder. */
  dir?(settings: Settings): string;
  /** It needs no fonts, and so runs while they are being compressed. */
  early?: boolean;
  emit(plan: Plan): OutputFile[];
}

/** By their name in `writeOutFiles`. Fonts come first, since the rest points at them. */
export const EMITTERS = {
  webfonts: { dir: ({ webfontDir }) => webfontDir, emit: emitWebfonts },
  scss: { dir: () => 'scss', emit: emitScss },
  css: { dir: () => 'css', emit: emitCss },
  licenses: { emit: emitLicenses },
  web: { emit: emitGallery },
  metadata: { early: true, emit: emitMetadata },
} satisfies Record<string, Emitter> as Record<OutputName, Emitter>;

export const DEFAULT_OUTPUTS = ['webfonts', 'scss', 'css', 'licenses', 'web', 'metadata'] as const;

export const OUTPUT_NAMES = [...DEFAULT_OUTPUTS] as const;

export type OutputName = (typeof OUTPUT_NAMES)[number];
