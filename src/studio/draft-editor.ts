import { ConfigError } from '../base/errors/errors.ts';
import { ensure } from '../base/timing/compute-once.ts';
import type { Layout } from '../svg/layout.ts';
import { handleOf, type AvailableSource } from '../project/sources/available-sources.ts';
import type { SourceEntry } from '../project/edit/json-changes.ts';
import type { Draft } from '../project/draft.ts';
import { IconEditor } from '../project/edit/icon-editor.ts';
import { partsOf } from '../core/plan/join.ts';
import type { Named } from '../core/plan/names.ts';
import { entryOfHandle } from '../project/sources/references.ts';
import { findIcon } from '../core/select/listed-icons.ts';
import { isRecord } from '../base/options/validate.ts';
import type { BrokenIcon } from './broken.ts';

/** Sets or deletes one member of an option that is an object. An option left empty is removed. */
function setMember(
  owner: Record<string, unknown>,
  option: string,
  key: string,
  value: unknown,
): void {
  const current = owner[option] ?? {};
  if (!isRecord(current))
    throw new ConfigError(`"${option}" is a function in the config. Make this change there.`);
  const { [key]: _, ...others } = current;
  const members = value === undefined ? others : { ...current, [key]: value };
  owner[option] = Object.keys(members).length > 0 ? members : undefined;
}

/** Splits an icon into one for each of its sources, since an edit changes each source's entry. */
export function bySource(named: Named): Named[] {
  return partsOf(named).map(({ source, icon: own, asked }) => ({
    ...named,
    source,
    icon: own,
    asked,
  }));
}

/** Changes to single icons of a draft. Each `Named` argument comes from the draft's last preview. */
export class DraftEditor {
  private readonly draft: Draft;
  private readonly editor: IconEditor;

  constructor(draft: Draft) {
    this.draft = draft;
    this.editor = new IconEditor(draft.config, draft.file.dir);
  }

  /** Returns the source's entry in the config, and adds one for a package that is only installed. */
  entryOf(available: AvailableSource): SourceEntry {
    const { sources } = this.draft.config;
    if (available.index >= 0) return this.entryAt(available.index);
    const entry =
      sources.find((one) => handleOf(one) === available.handle) ?? entryOfHandle(available.handle);
    if (!sources.includes(entry)) sources.push(entry);
    return entry;
  }

  select(available: AvailableSource, name: string): void {
    this.editor.include({ available, entry: this.entryOf(available), name });
  }

  deselect(icons: (Named | BrokenIcon)[]): void {
    const groups = new Map<Named['source'], typeof icons>();
    for (const icon of icons) ensure(groups, icon.source, () => []).push(icon);
    for (const [source, own] of groups) {
      const entry = this.entryAt(source.index);
      const available = { ...source, handle: '' };
      // Remove `home` before its companion `home-outline`, which then needs no exclusion.
      for (const icon of own.toSorted((a, b) => a.asked.length - b.asked.length)) {
        // An icon that fails the build is excluded even if the markup uses it.
        this.editor.unlist({ available, entry, name: icon.asked }, 'stopsBuild' in icon);
      }
    }
    const safelist = this.draft.config.icons;
    if (Array.isArray(safelist))
      this.draft.config.icons = safelist.filter(
        (name) => !icons.some(({ finalName }) => finalName === name),
      );
  }

  rename({ source, asked, finalName, places }: Named, name: string): void {
    if (places?.length)
      throw new ConfigError(
        `The markup uses "${finalName}", and would lose it. Rename it there first.`,
      );
    setMember(this.entryAt(source.index), 'rename', asked, name === asked ? undefined : name);
  }

  layOut({ source, asked }: Named, layout: Layout): void {
    const name = findIcon(source.catalogue, asked)?.name ?? asked;
    setMember(
      this.entryAt(source.index),
      'perIcon',
      name,
      Object.keys(layout).length > 0 ? layout : undefined,
    );
  }

  pin(finalName: string, codePoint: number | undefined): void {
    setMember(this.draft.config, 'codepoints', finalName, codePoint);
  }

  reindex(names: string[], first: number): void {
    this.draft.config.codepoints = Object.fromEntries(
      names.map((name, index) => [name, first + index]),
    );
  }

  private entryAt(index: number): SourceEntry {
    const entry = this.draft.config.sources[index];
    if ('provider' in entry) return entry;
    throw new ConfigError('That source is a provider of your own. Change it in the config.');
  }
}
