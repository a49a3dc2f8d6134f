import { isDeepStrictEqual } from 'node:util';
import type { Named } from '../core/plan/names.ts';
import type { ConfigData } from '../project/edit/json-changes.ts';
import type { BrokenIcon, Preview } from './broken.ts';

type Pins = Map<string, number>;

export function pinsOf({ codepoints }: ConfigData): Pins {
  return new Map(Object.entries((codepoints ?? {}) as Record<string, number>));
}

/** A key for an icon that survives renaming it and reordering the sources. */
export function identityOf({ source, icon, asked }: Named | BrokenIcon): string {
  return `${icon?.file ?? `${source.catalogue.packageInfo} ${source.catalogue.prefix}`} ${asked}`;
}

/** A broken icon holds its pin too, unless another icon has its name. */
function iconsOf({ built, broken }: Preview): (Named | BrokenIcon)[] {
  const named = built?.named ?? [];
  const names = new Set(named.map(({ finalName }) => finalName));
  return [...broken.filter(({ finalName }) => !names.has(finalName)), ...named];
}

/**
 * A pin is an entry of `codepoints`. Its key is an icon's final name, which any edit may change, so
 * this moves it along.
 */
export class PinKeeper {
  /**
   * The pins of removed icons, by identity. Left in the config, they would cause a warning in every
   * build.
   */
  private readonly removedPins: Pins = new Map();

  /** `old` are the pins before the edit. Returns whether it changed the config. */
  movePins(config: ConfigData, old: Pins, before: Preview, after: Preview): boolean {
    if (!before.built || !after.built) return false;
    const edited = pinsOf(config);
    const pins = pinsOf(config);
    const nameOf = new Map(iconsOf(after).map((icon) => [identityOf(icon), icon.finalName]));
    const unmoved = new Set(iconsOf(after).map((icon) => `${icon.finalName} ${identityOf(icon)}`));
    const moved: Pins = new Map();
    for (const icon of iconsOf(before)) {
      const identity = identityOf(icon);
      const codePoint = old.get(icon.finalName);
      if (codePoint === undefined || unmoved.has(`${icon.finalName} ${identity}`)) continue;
      pins.delete(icon.finalName);
      const name = nameOf.get(identity);
      if (name === undefined) this.removedPins.set(identity, codePoint);
      else moved.set(name, codePoint);
    }

    const known = new Set(iconsOf(before).map(identityOf));
    const addedIcons = after.built.named.filter((icon) => !known.has(identityOf(icon)));
    for (const { name, finalName } of addedIcons) {
      // An upload pins by the name that it asks for.
      const codePoint = edited.get(name);
      if (codePoint === undefined || codePoint === old.get(name)) continue;
      pins.delete(name);
      moved.set(finalName, codePoint);
    }
    for (const [name, codePoint] of moved) pins.set(name, codePoint);

    const drawings = new Map(after.built.named.map((one) => [one.finalName, one.variants[0].key]));
    for (const icon of addedIcons) {
      const codePoint = this.removedPins.get(identityOf(icon));
      if (codePoint === undefined || pins.has(icon.finalName)) continue;
      // Aliases of one drawing may share a code point.
      const isTaken = [...pins].some(
        ([name, other]) => other === codePoint && drawings.get(name) !== icon.variants[0].key,
      );
      if (!isTaken) pins.set(icon.finalName, codePoint);
    }
    if (isDeepStrictEqual(pins, edited)) return false;
    config.codepoints = pins.size > 0 ? Object.fromEntries(pins) : undefined;
    return true;
  }

  /**
   * Forgets the saved pins of icons that were added again, or a pin that the user removes would
   * return.
   */
  forgetRestoredIcons(preview: Preview): void {
    for (const icon of iconsOf(preview)) this.removedPins.delete(identityOf(icon));
  }
}
