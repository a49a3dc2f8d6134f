import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ConfigError, IconweldError } from '../../base/errors/errors.ts';
import { withSlashes } from '../../base/disk/paths.ts';
import { Cache } from '../../base/cache/cache.ts';
import {
  handleOf,
  openAvailableSources,
  type AvailableSource,
} from '../sources/available-sources.ts';
import type { ConfigData, SourceEntry } from './json-changes.ts';
import { Drawer } from '../../core/plan/draw.ts';
import { entryOfHandle, entryOfPath, parseReference } from '../sources/references.ts';
import {
  ALL_ICONS,
  allowedStyles,
  excluder,
  findIcon,
  renamed,
} from '../../core/select/listed-icons.ts';
import { orderedStyles } from '../../core/select/open-sources.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';

/** One icon of one of the config's sources. */
interface Target {
  available: AvailableSource;
  entry: SourceEntry;
  name: string;
}

function stylesOf({ available, name }: Target): string[] {
  const icon = findIcon(available.catalogue, name);
  return icon ? allowedStyles(available, icon) : [];
}

/** Adds and removes icons in a config's data. Every name is checked against its source. */
export class IconEditor {
  /** Warnings to show to the user after the edit. */
  readonly notes: string[] = [];
  readonly config: ConfigData;
  private readonly dir: string;
  private readonly cwd: string;

  /** `dir` is the config's folder, and `cwd` the one that the user's paths start from. */
  constructor(config: ConfigData, dir: string, cwd = dir) {
    this.config = config;
    this.dir = dir;
    this.cwd = cwd;
  }

  async add(text: string): Promise<void> {
    for (const target of await this.resolve(text, true)) this.include(target);
  }

  async remove(text: string): Promise<void> {
    const targets = (await this.resolve(text, false)).filter((target) => this.isListed(target));
    if (targets.length === 0) {
      throw new IconweldError(
        `The config does not list ${text}.${this.config.scan ? ' If the scan finds it, remove it from the markup.' : ''}`,
      );
    }
    for (const target of targets) this.leaveOut(target);
    this.dropEmptyFileSources();
  }

  /** Keeps an icon's name, and takes its drawing from the source or file that `text` names. */
  async update(text: string): Promise<void> {
    const before = await this.openConfiguredSources();
    for (const target of await this.resolve(text, true)) {
      const former = before.flatMap((available) => this.findTargets(available, target.name));
      const replaced = former.filter(
        (one) =>
          this.isListed(one) || (this.config.scan && one.available.index <= target.available.index),
      );
      if (replaced.length === 0)
        throw new IconweldError(
          `The config has no icon "${target.name}" to update. Add it with: iconweld add ${text}`,
        );
      this.replace(replaced, target, target.available.index >= before.length);
    }
    this.dropEmptyFileSources();
  }

  /** Puts `target` in the place of the sources that give its styles. Other named styles stay. */
  private replace(current: Target[], target: Target, isNewSource: boolean): void {
    const formerStyles = [...new Set(current.flatMap(stylesOf))];
    const hasNamedStyles = current.some(({ available }) => available.asStyle !== undefined);
    let styles = stylesOf(target);
    let { entry } = target;
    if (hasNamedStyles && styles.length > 0 && !styles.some((one) => formerStyles.includes(one))) {
      const defaultStyle =
        orderedStyles(current.map(({ available }) => available)).find((style) =>
          formerStyles.includes(style),
        ) ?? 'normal';
      const { catalogue, formerStyle } = target.available;
      // A source that was in the config before may supply other icons, so it is copied.
      if (!isNewSource || entry.asStyle !== undefined) {
        entry = { ...entry, icons: [], exclude: undefined };
        this.config.sources.push(entry);
      }
      if (catalogue.styles.length > 1) entry.styles = [formerStyle ?? styles[0]];
      entry.asStyle = defaultStyle;
      styles = [defaultStyle];
    }
    const isReplaced = (one: Target): boolean =>
      !hasNamedStyles || styles.length === 0 || stylesOf(one).some((own) => styles.includes(own));
    for (const one of current) if (one.entry !== entry && isReplaced(one)) this.leaveOut(one, true);
    this.include({ ...target, entry });

    const kept = current.filter((one) => !isReplaced(one)).flatMap(stylesOf);
    const lost = formerStyles.filter((style) => !['normal', ...styles, ...kept].includes(style));
    if (kept.length > 0)
      this.notes.push(
        `"${target.name}" has a new picture for ${styles.join(', ')}, and keeps its old one for ${kept.join(', ')}.`,
      );
    if (lost.length > 0)
      this.notes.push(
        `"${target.name}" no longer comes in ${lost.join(', ')}, which the new source does not have.`,
      );
  }

  include({ available, entry, name }: Target): void {
    const others = entry.exclude?.filter((excluded) => excluded !== name);
    if (others && others.length !== entry.exclude?.length)
      entry.exclude = others.length > 0 ? others : undefined;
    if (excluder({ ...available, exclude: others ?? [] })(name)) {
      throw new ConfigError(
        `A pattern in "exclude" of sources[${available.index}] leaves out "${name}". Change that pattern.`,
      );
    }
    if (!this.takesAll(available, entry) && !entry.icons?.includes(name))
      entry.icons = [...(entry.icons ?? []), name];
  }

  private leaveOut({ available, entry, name }: Target, fromScanToo = false): void {
    const icon = findIcon(available.catalogue, name);
    const file = icon && entry.provider === 'svg' ? this.fileOf(available, name) : undefined;
    const files = [entry.files ?? []].flat() as string[];
    const otherFiles = files.filter(
      (one) => resolve(this.dir, withSlashes(String(entry.dir ?? '.')), withSlashes(one)) !== file,
    );
    if (otherFiles.length === files.length)
      return this.unlist({ available, entry, name }, fromScanToo);
    entry.icons &&= entry.icons.filter((listed) => listed !== name);
    entry.files = otherFiles;
  }

  /** Takes an icon out of the build, and leaves its source and its file in the config. */
  unlist({ available, entry, name }: Target, fromScanToo = false): void {
    entry.icons &&= entry.icons.filter((listed) => listed !== name);
    if (
      name !== ALL_ICONS &&
      (this.takesAll(available, entry) ||
        this.isCompanion(available, entry, name) ||
        (fromScanToo && this.config.scan))
    ) {
      entry.exclude = [...new Set([...(entry.exclude ?? []), name])];
    }
  }

  private dropEmptyFileSources(): void {
    this.config.sources = this.config.sources.filter(
      ({ files }) => !Array.isArray(files) || files.length > 0,
    );
  }

  private takesAll({ catalogue }: AvailableSource, { icons }: SourceEntry): boolean {
    return icons
      ? icons.includes(ALL_ICONS)
      : Boolean(catalogue.wholeByDefault) && !this.config.scan;
  }

  private isCompanion(
    { catalogue }: AvailableSource,
    { icons = [] }: SourceEntry,
    name: string,
  ): boolean {
    return icons.some((listed) => catalogue.companions?.(listed).includes(name));
  }

  private isListed({ available, entry, name }: Target): boolean {
    const isIn =
      entry.icons?.includes(name) ||
      this.takesAll(available, entry) ||
      this.isCompanion(available, entry, name);
    return isIn && !excluder(available)(name);
  }

  private fileOf({ catalogue }: AvailableSource, name: string): string {
    return catalogue.find(name)?.file ?? '';
  }

  /** Finds an icon by its name in the source, or by the name that `rename` gives it. */
  private findTargets(available: AvailableSource, wanted: string): Target[] {
    const old = Object.keys(typeof available.rename === 'object' ? available.rename : {}).find(
      (one) => renamed(available, one) === wanted,
    );
    const name = old ?? wanted;
    return name === ALL_ICONS || findIcon(available.catalogue, name)
      ? [{ available, entry: this.config.sources[available.index], name }]
      : [];
  }

  private async openConfiguredSources(): Promise<AvailableSource[]> {
    const faults: string[] = [];
    const availableSources = await openAvailableSources(
      this.config,
      this.dir,
      (message) => faults.push(message),
      false,
    );
    if (availableSources.length < this.config.sources.length)
      throw new IconweldError(faults.join('\n'));
    return availableSources;
  }

  private async resolve(text: string, adding: boolean): Promise<Target[]> {
    const reference = parseReference(text, this.cwd);
    if ('path' in reference) return this.resolvePath(reference.path, adding);
    const { handle, names } = reference;
    if (adding && handle && !this.config.sources.some((entry) => handleOf(entry) === handle)) {
      this.config.sources.push(entryOfHandle(handle));
    }
    const availableSources = (await this.openConfiguredSources()).filter(
      (available) => !handle || available.handle === handle,
    );
    return names.flatMap((name) => {
      const targets = availableSources.flatMap((available) => this.findTargets(available, name));
      if (adding && new Set(targets.map(({ available }) => available.handle)).size > 1) {
        const [taken, ...others] = targets.map(({ available }) => `${available.handle}:${name}`);
        this.notes.push(
          `"${name}" was taken as ${taken}. For another source's, write ${others.join(' or ')}.`,
        );
      }
      if (targets.length > 0 || !adding) return adding ? targets.slice(0, 1) : targets;
      const hint = didYouMean(
        name,
        availableSources.flatMap(({ catalogue }) => catalogue.names()),
      );
      throw new IconweldError(
        `${handle ? availableSources[0].catalogue.fontName : 'The config'} has no icon "${name}".${hint || ' Search for a name that exists.'}`,
      );
    });
  }

  private async resolvePath(path: string, adding: boolean): Promise<Target[]> {
    const iconsAtPath = async (): Promise<Target[]> =>
      (await this.openConfiguredSources())
        .filter(({ handle }) => handle === 'svg')
        .flatMap((available) =>
          available.catalogue
            .names()
            .filter((name) => this.fileOf(available, name) === path)
            .flatMap((name) => this.findTargets(available, name)),
        );
    let targets = await iconsAtPath();
    if (targets.length === 0 && adding) {
      const entry = entryOfPath(path, this.dir);
      const isSame = ({ provider, dir, files }: SourceEntry): boolean =>
        provider === 'svg' &&
        !files &&
        typeof dir === 'string' &&
        resolve(this.dir, withSlashes(dir)) === path;
      const known = this.config.sources.find((one) => isSame(one) || isDeepStrictEqual(one, entry));
      if (known) known.icons = entry.icons;
      else this.config.sources.push(entry);
      targets = await iconsAtPath();
    }
    for (const { available, name } of adding ? targets : []) {
      const source = available.catalogue.find(name)?.glyph('normal');
      const drawn = source && (await new Drawer(new Cache()).draw(source, 'normal'));
      this.notes.push(...(drawn?.warnings ?? []));
    }
    return targets;
  }
}
