import type { Glyph } from '../../../font/glyph.ts';
import { ensure } from '../../../base/timing/compute-once.ts';
import { hex } from '../../../base/text/code-points.ts';
import type { PlannedIcon, Variant } from '../plan.ts';

export interface ToneValues {
  code: string;
  opacity: string;
  margin: string;
}

/** What one selector of an icon draws. `style` is absent for the default style. */
export type IconRule = { style?: string } & (
  | { kind: 'glyph'; code: string; unhinted: boolean }
  | ({ kind: 'tone' } & ToneValues)
  | { kind: 'noTone' }
);

export function toneValues({
  glyph,
  tone,
}: Pick<Variant, 'glyph' | 'tone'>): ToneValues | undefined {
  if (!tone) return undefined;
  const width = Number((glyph.advance / glyph.unitsPerEm).toFixed(4));
  return { code: hex(tone.codePoint), opacity: String(tone.opacity), margin: `${-width}em` };
}

function sameGlyph(a: Glyph, b: Glyph): boolean {
  return a.advance === b.advance && a.data.equals(b.data) && !a.layers && !b.layers;
}

export function iconRules({ variants }: PlannedIcon): IconRule[] {
  const [defaultVariant] = variants;
  return variants.flatMap((variant) => {
    const style = variant === defaultVariant ? undefined : variant.style;
    const inherited =
      variant.codePoint === defaultVariant.codePoint ||
      (!variant.variable &&
        !defaultVariant.variable &&
        sameGlyph(variant.glyph, defaultVariant.glyph));
    const tone = toneValues(variant);
    const rules: IconRule[] = [];
    if (!style || !inherited)
      rules.push({
        style,
        kind: 'glyph',
        code: hex(variant.codePoint),
        unhinted: variant.unhinted,
      });
    if (tone) rules.push({ style, kind: 'tone', ...tone });
    else if (defaultVariant.tone) rules.push({ style, kind: 'noTone' });
    return rules;
  });
}

/**
 * Each icon's non-ASCII name, escaped for a selector. If several icons have the same one, the first
 * keeps it.
 */
export function escapedSpellings(icons: PlannedIcon[]): Map<PlannedIcon, string> {
  const owners = new Map<string, PlannedIcon>();
  for (const planned of icons) {
    const { name, icon, source } = planned;
    const nonAsciiName = source.catalogue.spellings?.get(icon.name);
    // A renamed icon loses its non-ASCII name.
    if (nonAsciiName && `${name}-`.startsWith(`${icon.name}-`))
      ensure(owners, nonAsciiName, () => planned);
  }
  const escape = (letter: string): string =>
    `\\${hex(letter.codePointAt(0) ?? 0).padStart(6, '0')}`;
  return new Map(
    [...owners].map(([nonAsciiName, icon]) => [icon, nonAsciiName.replace(/\P{ASCII}/gu, escape)]),
  );
}

export function iconSelector(prefix: string, name: string, { style, kind }: IconRule): string {
  const pseudo = kind === 'glyph' ? 'before' : 'after';
  return `${style ? `.${prefix}-${style}` : ''}.${prefix}-${name}::${pseudo}`;
}

/** The value is quoted only where CSS requires it, to match what Sass writes. */
export function attributeSelector(name: string): string {
  return `[data-icon=${/^\d/.test(name) ? `"${name}"` : name}]`;
}
