import { hex } from '../../base/text/code-points.ts';
import { glyphSvg } from './glyph-svg.ts';
import type { OutputFile, Plan, PlannedIcon } from './plan.ts';
import { each, joined } from './text-buffer.ts';

export interface IconMetadata {
  /** The default style's code point, in hexadecimal. */
  unicode: string;
  /** The default style comes first. */
  styles: string[];
  /** Each style's code point. */
  unicodes: Record<string, string>;
  /** For each style that has them, other code points that draw the same glyph. */
  extraUnicodes?: Record<string, string[]>;
  /** For each style with two tones, the glyph that is drawn over the first. */
  secondTones?: Record<string, { unicode: string; opacity: number }>;
  originalName: string;
  /** The old names that the option `aliases` keeps working. */
  deprecatedNames?: string[];
  /** Set if the option `mirrorInRtl` names the icon. */
  mirrorInRtl?: true;
  /** The name with `_` for `-`, or the other way round, if that draws the icon too. */
  otherSpelling?: string;
  svgDataObjects: { style: string; svgData: string }[];
  metaFromPackage: { packageInfo: string } & Record<string, unknown>;
}

function describe({
  variants,
  originalName,
  deprecatedNames,
  mirrorInRtl,
  otherSpelling,
  icon,
  source,
}: PlannedIcon): IconMetadata {
  const tones = variants.flatMap(({ style, tone }) =>
    tone ? [[style, { unicode: hex(tone.codePoint), opacity: tone.opacity }] as const] : [],
  );
  const extras = variants.flatMap(({ style, extraCodePoints }) =>
    extraCodePoints ? [[style, extraCodePoints.map(hex)] as const] : [],
  );
  return {
    unicode: hex(variants[0].codePoint),
    styles: variants.map(({ style }) => style),
    unicodes: Object.fromEntries(variants.map(({ style, codePoint }) => [style, hex(codePoint)])),
    ...(extras.length > 0 && { extraUnicodes: Object.fromEntries(extras) }),
    ...(tones.length > 0 && { secondTones: Object.fromEntries(tones) }),
    originalName,
    ...(deprecatedNames && { deprecatedNames }),
    ...(mirrorInRtl && { mirrorInRtl }),
    ...(otherSpelling && { otherSpelling }),
    svgDataObjects: variants.map((variant) => ({
      style: variant.style,
      svgData: icon.svg?.(variant.style) ?? glyphSvg(variant),
    })),
    metaFromPackage: { ...icon.details?.().meta, packageInfo: source.catalogue.packageInfo },
  };
}

export function metadataOf({ icons }: Plan): Record<string, IconMetadata> {
  return Object.fromEntries(icons.map((icon) => [icon.name, describe(icon)]));
}

/** Writes one line per icon, so that a diff shows which icons changed. */
export function emitMetadata({ icons }: Plan): OutputFile[] {
  const lines = each(
    icons,
    (icon, index) => `${index > 0 ? ',' : ''}\n  "${icon.name}": ${JSON.stringify(describe(icon))}`,
  );
  return [{ name: 'metadata.json', data: joined(['{'], lines, ['\n}\n']) }];
}
