// The characters and ligatures that each icon font must keep, each with the places that use it.
import type { NamedText } from '../../base/text/source-text.ts';
import type { Faces } from '../fonts/find-faces.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import type { Survey } from '../survey.ts';
import type { Kept } from './keep.ts';
import type { MissPolicy, OnMiss } from './on-miss.ts';
import type { ListedFile } from './read-texts.ts';
import type { Sighting, Sightings } from './sightings.ts';

export interface Use {
  /** The class that shows the icon, if there is one. */
  className?: string;
  /** The first places that use the icon. Empty if only the `keep` option names it. */
  places: Sighting['places'];
  /** What keeps the icon even if every file that names it is excluded. */
  keptBy?: 'keep' | 'rule' | 'letter';
}

export interface FontUses {
  /** By character or ligature. */
  texts: Map<string, Use>;
  /** The ligatures in `texts` that the guard's lean subset leaves out. */
  unlikely: Set<string>;
  /** Words of the markup that are no ligature, and draw one that they contain. */
  misspelt: Set<string>;
  /** The subset has all the font's letters, so that no other ligature can be drawn. */
  isUsedAsLigature: boolean;
  onMiss: OnMiss;
  /** Whether a rule that can match sets the font's family. */
  isSet: boolean;
  /** An estimate of whether visitors download the font. */
  isDownloaded: boolean;
  /** Whether the markup of most ordinary pages asks for it. */
  isSurelyDownloaded: boolean;
}

export interface Uses {
  fonts: Map<IconFont, FontUses>;
  policy: MissPolicy;
  /** With `prune`: the icon classes that nothing names. */
  unused: Set<string>;
  /** Every private-use character that is shown, in whichever font. */
  symbols: Set<number>;
  lists: ListedFile[];
  /** Every known word of the texts. */
  seen: Sightings;
  /** Whether a file or the user's list names a class. */
  isUsed(token: string): boolean;
  /** The families that rules which can match set. */
  families: Set<string>;
}

export interface UsesRequest {
  survey: Survey;
  faces: Faces;
  scanned: NamedText[];
  /** The paths in `scanned` that are a bundler's output. */
  compiled?: ReadonlySet<string>;
  kept: Kept;
  policy: MissPolicy;
  isExcluded?(path: string): boolean;
}

/** No missed icon can fall back, so every doubt must keep the icon. */
export const isFinal = (policy: MissPolicy): boolean => policy.byClass === 'blank';
