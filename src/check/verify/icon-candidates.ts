import type { CanvasText } from './canvas-in-page.ts';
import { drawInPage } from './draw-in-page.ts';
import { possibleIconTexts, type IconCandidate } from './findings.ts';
import { drawByName, isDrawnByName, vendorFamilies } from './named-slices.ts';
import { textsInPage, type ElementText } from './texts-in-page.ts';
import type { OpenPage } from './visit.ts';

/** Finds each text in a frame that may be an icon, and draws it. */
export async function iconCandidatesIn(
  { frame, canvasTexts }: OpenPage['frames'][number],
  page: string,
): Promise<IconCandidate[]> {
  const all = [...(await frame.evaluate(textsInPage)), ...canvasTexts.map(partOf)];
  const named = all.filter(isDrawnByName);
  const namedDrawings = await drawByName(frame, named);
  const parts = all.filter((part) => !isDrawnByName(part));
  const asked = parts.flatMap((part) =>
    possibleIconTexts(part).map((text) => ({ ...part, text, page })),
  );
  const samples = new Map(asked.map(({ font, text }) => [`${font} ${text}`, { font, text }]));
  const drawn = await frame.evaluate(drawInPage, [...samples.values()]);
  const drawings = new Map([...samples.keys()].map((key, index) => [key, drawn[index]]));
  const candidates: IconCandidate[] = [
    ...named.map((part, index) => ({ ...part, page, named: namedDrawings[index] })),
    ...asked.map((part) => ({ ...part, drawing: drawings.get(`${part.font} ${part.text}`) })),
    ...parts.flatMap((part) => (part.text === '' ? { ...part, page } : [])),
  ];
  return candidates.map((one) => ({ ...one, families: vendorFamilies(one.families) }));
}

/** A canvas gives its font as `900 16px "Font Awesome", serif`. */
function partOf({ font, text, isStale }: CanvasText, index: number): ElementText {
  const [, style = '', families = font] = /^(.*?)[\d.]+px (.*)$/s.exec(font) ?? [];
  return {
    element: -1 - index,
    tag: 'canvas',
    classes: [],
    pseudo: '',
    text,
    hasContent: true,
    selector: 'canvas',
    families: families.split(',').map((name) => name.trim().replaceAll('"', '').toLowerCase()),
    font: `${style}48px ${families}`,
    asksForLigatures: false,
    isStale,
  };
}
