import type { IconFont } from '../fonts/icon-font.ts';

/** What happens when a page shows an icon that a font's subset lacks. */
export type OnMiss =
  /** The browser loads a slice or the whole font by itself. */
  | 'fallback'
  /** The guard sees the missed ligature and has it loaded. */
  | 'guard'
  /** The ligature shows as letters. An icon that is shown by its code point still falls back. */
  | 'letters'
  /** Nothing stands behind the subset, and the rules of unused icons are gone. */
  | 'blank';

/** What a miss leads to, by how the icon is named. The less a miss costs, the less we need to guess. */
export interface MissPolicy {
  byClass: OnMiss;
  byLigature(font: IconFont): OnMiss;
}

export function missPolicy(prune: boolean, guarded: ReadonlySet<IconFont> = new Set()): MissPolicy {
  if (prune) return { byClass: 'blank', byLigature: () => 'blank' };
  return { byClass: 'fallback', byLigature: (font) => (guarded.has(font) ? 'guard' : 'letters') };
}

export function stillDraws(onMiss: OnMiss): boolean {
  return onMiss === 'fallback' || onMiss === 'guard';
}
