// Recognises the icons that named slices draw. Such an element's `::before` has its whole class
// attribute as content, in the families `iw1a2b-7, iwblank, iwzero` and then the vendor's.
import { once } from '../../base/timing/compute-once.ts';
import { prefixOf } from '../../site/css/selectors.ts';
import type { Stylesheet } from '../../site/css/stylesheet.ts';
import { drawInPage } from './draw-in-page.ts';
import type { ElementText } from './texts-in-page.ts';
import type { OpenPage } from './visit.ts';

export const BLANK_FAMILY = 'iwblank';

/** Whether this family is only there to hide the class's letters. */
export function isHidingFamily(family: string): boolean {
  return family === BLANK_FAMILY || family === 'iwzero';
}

/** What a named slice made of an element's classes. */
export interface NamedDrawing {
  /** The classes that draw an icon. */
  icons: string[];
  hasFailed: boolean;
}

export function isDrawnByName({ pseudo, families, classes, text }: ElementText): boolean {
  const words = text.split(' ');
  return (
    pseudo === '::before' &&
    families.includes(BLANK_FAMILY) &&
    classes.every((name) => words.includes(name))
  );
}

/** The families from the vendor's on. The slice's and the hiding ones say nothing of the icon's font. */
export function vendorFamilies(families: string[]): string[] {
  return families.slice(families.findLastIndex(isHidingFamily) + 1);
}

/** Draws each class by itself, in the slice alone, since a failed slice would be hidden by `iwblank`. */
export async function drawByName(
  frame: OpenPage['frames'][number]['frame'],
  parts: ElementText[],
): Promise<NamedDrawing[]> {
  const samplesOfParts = parts.map(({ font, families: [slice], classes }) =>
    classes
      .filter((name) => slice !== BLANK_FAMILY && /^[!-~]+$/.test(name))
      .map((text) => ({ font: font.replace(/48px .*/s, `48px ${slice}`), text })),
  );
  const keyOf = ({ font, text }: { font: string; text: string }): string => `${font} ${text}`;
  const samples = new Map(samplesOfParts.flat().map((sample) => [keyOf(sample), sample]));
  const drawn = await frame.evaluate(drawInPage, [...samples.values()]);
  const drawings = new Map([...samples.keys()].map((key, index) => [key, drawn[index]]));
  return samplesOfParts.map((own) => {
    const hasFailed = own.some((sample) => drawings.get(keyOf(sample))?.ranges.length === 0);
    const inked = own.filter((sample) => !hasFailed && !drawings.get(keyOf(sample))?.isBlank);
    return { icons: inked.map(({ text }) => text), hasFailed };
  });
}

/** The sets of classes that have named slices in a site's stylesheets. */
export class NamedSets {
  /** As `prefixOf` gives them. */
  readonly prefixes: ReadonlySet<string>;
  private readonly styledClasses: () => ReadonlySet<string>;

  constructor(sheets: Stylesheet[]) {
    const selectors = sheets
      .flatMap(({ rules }) => rules)
      .filter(({ declarations }) => declarations.some(({ value }) => value.includes(BLANK_FAMILY)))
      .flatMap(({ written }) => written);
    const starts = selectors.flatMap((one) => /\[class\*=["']?([\w-]+)/.exec(one)?.[1] ?? []);
    this.prefixes = new Set(starts.map(prefixOf));
    this.styledClasses = once(
      () => new Set(sheets.flatMap(({ text }) => text.match(/(?<=\.)[\w-]+/g) ?? [])),
    );
  }

  /** The icon's class where nothing is drawn to tell it. Unlike a helper class, it has no rule left. */
  likelyIcon(classes: string[]): string | undefined {
    return this.classWithoutRule(classes) ?? this.inSet(classes).at(-1);
  }

  classWithoutRule(classes: string[]): string | undefined {
    return this.inSet(classes).findLast((name) => !this.styledClasses().has(name));
  }

  private inSet(classes: string[]): string[] {
    return classes.filter((name) => this.prefixes.has(prefixOf(name)));
  }
}
