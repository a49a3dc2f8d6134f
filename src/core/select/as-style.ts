// The option `asStyle`: a source's icons get one named style, and join other sources' icons of their name.
import { CSS_CHOICES } from '../emit/choices.ts';
import { helperClasses } from '../emit/stylesheets/compiled-scss.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import type { Catalogue, Icon } from '../../providers/contract.ts';

/** Wraps the catalogue so that its only style is `asStyle`. `label` names the source in errors. */
export function restyled(
  catalogue: Catalogue,
  { asStyle, styles = catalogue.styles }: { asStyle?: string; styles?: readonly string[] },
  vendorClasses: boolean,
  label: string,
): Catalogue {
  if (asStyle === undefined) return catalogue;
  const optionError = (reason: string): ConfigError =>
    new ConfigError(`The option "asStyle" of ${label} ${reason}`);
  if (new Set(styles).size > 1)
    throw optionError(
      `names one style, but the source has ${styles.join(', ')}. Pick one, as in "styles": ["${styles[0]}"].`,
    );
  if (helperClasses(CSS_CHOICES).includes(asStyle))
    throw optionError(`cannot be "${asStyle}", which is a helper class. Choose another name.`);
  if (vendorClasses && catalogue.vendor)
    throw optionError(
      'cannot work with "vendorClasses", which keeps the classes of that package. Leave one of them out.',
    );

  const [own] = styles;
  const named = [asStyle];
  const restyle = (icon: Icon): Icon => ({
    name: icon.name,
    styles: icon.styles.includes(own) ? named : [],
    codePoint: icon.codePoint,
    pinned: icon.pinned,
    file: icon.file,
    glyph: () => icon.glyph(own),
    svg: () => icon.svg?.(own),
    details: () => icon.details?.() ?? {},
  });
  // Methods are called on the catalogue itself, which may be an instance of a user's class.
  return {
    ...catalogue,
    styles: named,
    names: () => catalogue.names(),
    find(name) {
      const icon = catalogue.find(name);
      return icon && restyle(icon);
    },
    companions: (name) => catalogue.companions?.(name) ?? [],
    originalFile: catalogue.originalFile && (() => catalogue.originalFile?.(own) as string),
  };
}
