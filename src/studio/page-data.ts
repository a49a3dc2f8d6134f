// The data that the studio's server sends to its page.

export interface StudioSource {
  /** Names the source in requests. It may change when the config's sources move. */
  key: string;
  /** Stays the same when they move. */
  identity: string;
  label: string;
  packageInfo: string;
  styles: string[];
  attribution?: string;
  license?: string;
}

export interface StudioCatalogue {
  sources: StudioSource[];
  /** Tuples, since there may be 20,000 and more. The default style comes first. */
  icons: [source: number, name: string, styles: string[]][];
}

export interface SelectedIcon {
  /** The source's key, and its own name for the icon. */
  source: string;
  name: string;
  /** That key and name for each source that supplies one of the icon's styles. */
  parts: [source: string, name: string][];
  finalName: string;
  /** The name that the icon asked for, if another icon or class already has it. */
  collidesAs?: string;
  listed: boolean;
  /** Where the scan found it. */
  places: string[];
  styles: { style: string; codePoint: number; classes: string; text: string }[];
  isPinned: boolean;
  /** The icon keeps its vendor's class and code point. */
  keepsVendorClass: boolean;
  /** Present for an icon that is drawn from SVG. */
  layout?: Record<string, string | number | boolean | undefined>;
  warnings: string[];
}

export interface StudioState {
  file: string;
  isCode: boolean;
  isNew: boolean;
  /** The unsaved changes, in words. */
  changes: string[];
  settings: {
    prefix: string;
    outDir: string;
    merge: boolean;
    formats: string[];
    outputs: string[];
  };
  /** The values that the checkboxes offer. */
  choices: { formats: string[]; outputs: string[] };
  /** The chosen styles of each source. Undefined means all of them. */
  styles: Record<string, string[] | undefined>;
  icons: SelectedIcon[];
  /** Selected icons that cannot be built. They are deselected like any other. */
  broken: { source: string; name: string; message: string }[];
  bytes: { before: number; after: number };
  warnings: string[];
  /** Why the config does not build. */
  fault?: string;
  /** These increase when the preview or the catalogue changes, so that the page fetches it again. */
  revision: number;
  catalogueRevision: number;
  /** When the server started. Unsaved changes do not outlive it. */
  startedAt: number;
}

export interface StudioReply {
  /** What else to know about a change that worked, such as how an imported set differs. */
  notes?: string[];
  state: StudioState;
  message?: string;
  /** The final name of an icon to show. */
  show?: string;
  /**
   * The existing file that an upload would overwrite. Nothing was written: send it again with
   * `onClash`.
   */
  replaces?: string;
}
