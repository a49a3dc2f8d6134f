// Wraps a source's catalogue so that its glyphs carry the source's size and position options.
import * as v from 'valibot';
import type { Catalogue, Icon, ProviderContext } from './contract.ts';
import type { SourceDefinition } from './definition.ts';
import { placingOptions, warnOfUnknownIcons } from './svg-layout.ts';

type Placing = v.InferOutput<v.ObjectSchema<typeof placingOptions, undefined>>;

/** Adds `placingOptions` to a source. */
export function placeable<Entries extends v.ObjectEntries>({
  options,
  open,
}: SourceDefinition<Entries>): SourceDefinition<Omit<Entries, 'perIcon'> & typeof placingOptions> {
  return {
    options: { ...options, ...placingOptions },
    open(given, context) {
      const opened = open(given as unknown as Parameters<typeof open>[0], context);
      return placedWhenOpen(opened, given as unknown as Placing, context);
    },
  };
}

/**
 * Applies the size and position options to a user's provider. An invalid value is only a warning,
 * since the class may use the same option name for something else.
 */
export function placedByOwnOptions(
  opened: Catalogue | Promise<Catalogue>,
  options: object,
  label: string,
  context: ProviderContext,
): Catalogue | Promise<Catalogue> {
  const entries = Object.entries(placingOptions).flatMap(([key, schema]) => {
    const { success, output, issues } = v.safeParse(schema, Reflect.get(options, key));
    if (success) return [[key, output]];
    context.warn(
      `The option "${key}" of ${label} does not size or place its icons: ${issues[0].message}.`,
    );
    return [];
  });
  return placedWhenOpen(opened, { perIcon: {}, ...Object.fromEntries(entries) }, context);
}

function placedWhenOpen(
  opened: Catalogue | Promise<Catalogue>,
  placing: Placing,
  { warn }: ProviderContext,
): Catalogue | Promise<Catalogue> {
  const { fit, padding, align, verticalAlign, fixedWidth, baselineOffset, perIcon } = placing;
  const common = withoutUndefined({
    fit,
    padding,
    align,
    verticalAlign,
    fixedWidth,
    baselineOffset,
  });
  if (Object.keys({ ...common, ...perIcon }).length === 0) return opened;

  const place = (catalogue: Catalogue): Catalogue => {
    const nameOf = (asked: string): string | undefined =>
      (catalogue.find(asked) ?? catalogue.find(asked.replaceAll('_', '-')))?.name;
    warnOfUnknownIcons(perIcon, (asked) => nameOf(asked) !== undefined, warn);
    const byName = new Map(Object.entries(perIcon).map(([asked, own]) => [nameOf(asked), own]));
    return Object.assign(copyOf(catalogue), {
      find(asked: string): Icon | undefined {
        const icon = catalogue.find(asked);
        return (
          icon && placedIcon(icon, { ...common, ...withoutUndefined(byName.get(icon.name) ?? {}) })
        );
      },
    });
  };
  return 'then' in opened ? opened.then(place) : place(opened);
}

function placedIcon(icon: Icon, { colors, ...layout }: Placing['perIcon'][string]): Icon {
  const isMoved = Object.keys(layout).length > 0;
  if (!isMoved && colors === undefined) return icon;
  const placed = copyOf(icon);
  placed.unplaced = icon.unplaced ?? icon;
  placed.glyph = (style) => {
    const glyph = copyOf(icon.glyph(style));
    if (isMoved) glyph.layout = { ...copyOf(glyph.layout ?? {}), ...layout };
    if (colors !== undefined) glyph.colors = colors;
    return glyph;
  };
  return placed;
}

function withoutUndefined<Options extends object>(options: Options): Partial<Options> {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<Options>;
}

/**
 * Copies an object with its methods and getters. A user's provider may return class instances, and
 * a spread would lose those.
 */
function copyOf<Value extends object>(value: Value): Value {
  const copy: Record<string, unknown> = {};
  for (
    let owner: object | null = value;
    owner && owner !== Object.prototype;
    owner = Reflect.getPrototypeOf(owner)
  ) {
    for (const key of Object.getOwnPropertyNames(owner)) {
      if (key === 'constructor' || key === '__proto__') continue;
      const member: unknown = Reflect.get(value, key);
      copy[key] = typeof member === 'function' ? member.bind(value) : member;
    }
  }
  return copy as Value;
}
