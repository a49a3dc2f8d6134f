import { isDeepStrictEqual } from 'node:util';
import type { Named } from '../core/plan/names.ts';
import type { ConfigData } from '../project/edit/json-changes.ts';
import type { BrokenIcon, Preview } from './broken.ts';

type Pins = Map<string, number>;

export function pinsOf({ codepoints }: ConfigData): Pins {
  return new Map(Object.entries((codepoints ?? {}) as Record<string, number>));
}

/** The same whatever the icon is called, and wherever its source stands in the config. */
export function identityOf({ source, icon, asked }: Named | BrokenIcon): string {
  return `${icon?.file ?? `${source.catalogue.packageInfo} ${source.catalogue.prefix}`} ${asked}`;
}

/** A broken icon holds its pin too, unless another icon has its name. */
function iconsOf({ built, broken }: Preview): (Named | BrokenIcon)[] {
  const named = built?.named ?? [];
  const names = new Set(named.map(({ finalName }) => finalName));
  return [...broken.filter(({ finalName }) => !names.has(finalName)), ...named];
}

/** A config pins by final name, which an edit to any icon may change. This keeps each pin with its icon. */
export class PinKeeper {
  /** By identity. In the config they would draw a warning from every build. */
  private readonly ofRemoved: Pins = new Map();

  /** `old` are the pins before the edit. Returns whether it changed the config. */
  carry(config: ConfigData, old: Pins, before: Preview, after: Preview): boolean {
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
      if (name === undefined) this.ofRemoved.set(identity, codePoint);
      else moved.set(name, codePoint);
    }

    const known = new Set(iconsOf(before).map(identityOf));
    const newcomers = after.built.named.filter((icon) => !known.has(identityOf(icon)));
    for (const { name, finalName } of newcomers) {
      // An upload pins by the name that it asks for.
      const codePoint = edited.get(name);
      if (codePoint === undefined || codePoint === old.get(name)) continue;
      pins.delete(name);
      moved.set(finalName, codePoint);
    }
    for (const [name, codePoint] of moved) pins.set(name, codePoint);

    const drawings = new Map(after.built.named.map((one) => [one.finalName, one.variants[0].key]));
    for (const icon of newcomers) {
      const codePoint = this.ofRemoved.get(identityOf(icon));
      if (codePoint === undefined || pins.has(icon.finalName)) continue;
      // Aliases share theirs.
      const isTaken = [...pins].some(
        ([name, other]) => other === codePoint && drawings.get(name) !== icon.variants[0].key,
      );
      if (!isTaken) pins.set(icon.finalName, codePoint);
    }
    if (isDeepStrictEqual(pins, edited)) return false;
    config.codepoints = pins.size > 0 ? Object.fromEntries(pins) : undefined;
    return true;
  }

  /** An icon that is back must not get a pin again that the user has since taken off. */
  forgetPresent(preview: Preview): void {
    for (const icon of iconsOf(preview)) this.ofRemoved.delete(identityOf(icon));
  }
}
