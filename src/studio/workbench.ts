import { recordInputs, type Stamps } from '../base/disk/input-stamps.ts';
import { handleOf } from '../project/sources/available-sources.ts';
import type { Compilation } from '../core/compile.ts';
import type { Named } from '../core/plan/names.ts';
import { Draft } from '../project/draft.ts';
import { changesBetween } from '../project/edit/json-changes.ts';
import { copyOf, type Saved } from '../project/edit/load-and-save.ts';
import { Library } from '../project/sources/library.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { previewOf, type BrokenIcon, type Preview } from './broken.ts';
import { areCurrent } from './inputs.ts';
import { renameNewcomers } from './newcomers.ts';
import { identityOf, PinKeeper, pinsOf } from './pins.ts';

/**
 * Entries of one package share a key, such as `fa`. Files and `asStyle` sources get their own, such
 * as `svg.2`.
 */
function sourceKey(handle: string, index: number, { sources }: Draft['config']): string {
  const hasOwnKey = ['svg', 'font', 'custom'].includes(handle) || sources[index]?.asStyle;
  return hasOwnKey ? `${handle}.${index}` : handle;
}

function openLibrary({ config, file }: Draft): Promise<Library> {
  return Library.open(config, file.dir, ({ handle, index }) => sourceKey(handle, index, config));
}

/** The studio's state: a draft, the icons on offer, and the draft's build in memory. */
export class Workbench {
  draft: Draft;
  library: Library;
  readonly startedAt = Date.now();
  /** Starts from the clock, so that an open page fetches everything from a restarted server. */
  revision = this.startedAt;
  catalogueRevision = this.revision;
  private preview: Preview = { broken: [] };
  /** The files and folders that the preview was made from. */
  private inputs: Stamps = new Map();
  /** The config that the preview was built from. */
  private previewed: Draft['config'] = { sources: [] };
  private readonly pins = new PinKeeper();
  private readonly openDraft: () => Promise<Draft>;

  static async open(cwd: string, config?: string): Promise<Workbench> {
    const openDraft = (): Promise<Draft> => Draft.open(cwd, config);
    const draft = await openDraft();
    const workbench = new Workbench(draft, await openLibrary(draft), openDraft);
    await workbench.refresh();
    return workbench;
  }

  private constructor(draft: Draft, library: Library, openDraft: () => Promise<Draft>) {
    this.draft = draft;
    this.library = library;
    this.openDraft = openDraft;
  }

  get built(): Compilation | undefined {
    return this.preview.built;
  }

  get named(): Named[] {
    return this.built?.named ?? [];
  }

  get broken(): BrokenIcon[] {
    return this.preview.broken;
  }

  get fault(): string | undefined {
    return this.preview.fault?.message;
  }

  get prefix(): string {
    return String(this.draft.config.prefix ?? 'si');
  }

  keyAt(index: number): string {
    const entry = this.draft.config.sources[index];
    return sourceKey('provider' in entry ? handleOf(entry) : 'custom', index, this.draft.config);
  }

  /** Drops the changes, and reads the config and the sources again. */
  async reload(): Promise<void> {
    this.draft = await this.openDraft();
    await this.reopenLibrary();
    await this.refresh();
  }

  /** Picks up changes on disk to the config, the sources and the scanned files. */
  async syncWithDisk(): Promise<void> {
    await this.draft.syncWithDisk();
    const isCurrent = changesBetween(this.previewed, this.draft.config).length === 0;
    if (isCurrent && areCurrent(this.inputs)) return;
    await this.reopenLibrary();
    await this.refresh();
  }

  async save(): Promise<Saved> {
    const saved = await this.draft.save();
    await this.syncWithDisk();
    return saved;
  }

  async reopenLibrary(): Promise<void> {
    this.library = await openLibrary(this.draft);
    this.catalogueRevision++;
  }

  /** A change that would break a working build is undone. Icons keep their names and pins. */
  async change<Result>(
    edit: () => Result | Promise<Result>,
  ): Promise<{ result: Result; notes: string[] }> {
    const config = copyOf(this.draft.config);
    const { preview: before, inputs } = this;
    try {
      const result = await edit();
      await this.refreshKeepingPins();
      const notes = renameNewcomers(this.draft, before, this.preview);
      if (notes.length > 0) await this.refreshKeepingPins();
      const fault = before.fault ? undefined : (this.fault ?? this.newlyUndrawable(before));
      if (fault) throw new IconweldError(fault);
      this.pins.forgetRestoredIcons(this.preview);
      return { result, notes };
    } catch (error) {
      this.draft.config = config;
      this.show(before, inputs);
      throw error;
    }
  }

  private newlyUndrawable(before: Preview): string | undefined {
    const known = new Set(before.broken.map(identityOf));
    return this.broken.find((one) => one.stopsBuild && !known.has(identityOf(one)))?.message;
  }

  private async refreshKeepingPins(): Promise<void> {
    const before = this.preview;
    const oldPins = pinsOf(this.previewed);
    await this.refresh();
    if (this.pins.movePins(this.draft.config, oldPins, before, this.preview)) await this.refresh();
  }

  private async refresh(): Promise<void> {
    this.revision++;
    this.show(...(await recordInputs(() => previewOf(this.draft))));
  }

  private show(preview: Preview, inputs: Stamps): void {
    this.preview = preview;
    this.inputs = inputs;
    this.previewed = copyOf(this.draft.config);
  }
}
