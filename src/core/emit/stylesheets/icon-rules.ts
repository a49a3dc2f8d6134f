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
  const [standard] = variants;
  return variants.flatMap((variant) => {
    const style = variant === standard ? undefined : variant.style;
    const inherited =
      variant.codePoint === standard.codePoint ||
      (!variant.variable && !standard.variable && sameGlyph(variant.glyph, standard.glyph));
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
    else if (standard.tone) rules.push({ style, kind: 'noTone' });
    return rules;
  });
}

/** The own letters that icons also answer to, escaped for a selector. The first to have them keeps them. */
export function escapedSpellings(icons: PlannedIcon[]): Map<PlannedIcon, string> {
  const owners = new Map<string, PlannedIcon>();
  for (const planned of icons) {
    const { name, icon, source } = planned;
    const letters = source.catalogue.spellings?.get(icon.name);
    // One that was renamed has given its letters up.
    if (letters && `${name}-`.startsWith(`${icon.name}-`)) ensure(owners, letters, () => planned);
  }
  const escape = (letter: string): string =>
    `\\${hex(letter.codePointAt(0) ?? 0).padStart(6, '0')}`;
  return new Map(
    [...owners].map(([letters, icon]) => [icon, letters.replace(/\P{ASCII}/gu, escape)]),
  );
}

export function iconSelector(prefix: string, name: string, { style, kind }: IconRule): string {
  const pseudo = kind === 'glyph' ? 'before' : 'after';
  return `${style ? `.${prefix}-${style}` : ''}.${prefix}-${name}::${pseudo}`;
}

/** Quoted only where CSS needs it, as Sass writes it. */
export function attributeSelector(name: string): string {
  return `[data-icon=${/^\d/.test(name) ? `"${name}"` : name}]`;
}
