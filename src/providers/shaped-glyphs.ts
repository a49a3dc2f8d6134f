// Shapes the texts that a stylesheet shows, to find glyphs that only a ligature or a font feature
// reaches.
import { FontFile } from '../font/font-file.ts';
import { platform } from '../base/runtime/platform.ts';
import { contentHash } from '../base/text/content-hash.ts';
import type { ProviderContext } from './contract.ts';
import type { ExistingGlyph } from './font-glyphs.ts';
import { svgOfLayers } from './stack-layers.ts';

interface Shown {
  text: string;
  features: string[];
}

export const shapingKey = ({ text, features }: Shown): string => [text, ...features].join(' ');

/**
 * Returns glyphs by `shapingKey`. A text is left out if it shapes to several glyphs, or just to the
 * glyph of its first character.
 */
export async function shapedGlyphs(
  path: string,
  shown: Shown[],
  context: ProviderContext,
): Promise<Map<string, ExistingGlyph>> {
  if (shown.length === 0 || /\.svg$/i.test(path)) return new Map();
  const file = new FontFile(path);
  const wanted = contentHash(shown.map(shapingKey).join('\n'));
  return context.cached(`shaped ${file.hash} ${path} ${wanted}`, async () => {
    const [reader, hb] = await Promise.all([file.reader(), platform.loadHarfBuzz()]);
    const font = new hb.Font(new hb.Face(new hb.Blob(reader.sfnt)));
    const buffer = new hb.Buffer();
    const glyphs = new Map<string, ExistingGlyph>();
    for (const one of shown) {
      buffer.reset();
      buffer.addText(one.text);
      buffer.guessSegmentProperties();
      hb.shape(
        font,
        buffer,
        one.features.flatMap((feature) => hb.Feature.fromString(feature) ?? []),
      );
      const [{ codepoint: id }, ...more] = buffer.getGlyphInfos();
      if (more.length > 0 || id === reader.glyphAt(one.text.codePointAt(0) ?? 0)) continue;
      const { ink, advance } = reader.vary({}).draw(id);
      const svg = await svgOfLayers([{ outline: ink, opacity: 1 }], advance);
      const blank = reader.isBlank(id);
      const source = { svg, label: `${path} (glyph ${id})`, overflow: true, blank };
      glyphs.set(shapingKey(one), { texts: [], isBlank: blank, source });
    }
    return glyphs;
  });
}
