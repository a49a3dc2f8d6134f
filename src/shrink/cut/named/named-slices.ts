// Named slices let the rules of unused icons leave a stylesheet. One rule hands an element's class to a
// small font in which each class name is a ligature, and selectors on the first letters pick that font.
import { gzipSync } from 'node:zlib';
import { codePointsOf } from '../../../base/text/code-points.ts';
import { contentHash } from '../../../base/text/content-hash.ts';
import type { Edit } from '../../../base/text/edits.ts';
import { ensure } from '../../../base/timing/compute-once.ts';
import type { Axes } from '../../../font/subset.ts';
import type { StyleRule } from '../../../site/css/stylesheet.ts';
import type { IconFace } from '../../../site/fonts/find-faces.ts';
import type { IconFont } from '../../../site/fonts/icon-font.ts';
import { slicePath } from '../../../site/fonts/subset-name.ts';
import type { KeptRules } from '../../../site/notices/notices.ts';
import type { Sheet } from '../../../site/sheet.ts';
import { withoutUnusedRules } from '../../edit/prune.ts';
import type { Store } from '../slices.ts';
import { familyOfSlice, rulesOfSlices, type Surroundings } from './css.ts';
import { blankFace, cutNamedSlices } from './cut-slices.ts';
import { contentOf, Neighbours } from './neighbours.ts';
import {
  classesWithOwnRules,
  draws,
  planNamedSlices,
  type NamedSet,
  type NamingRequest,
  type SlicedFamily,
} from './plan.ts';
import * as siteRules from './site-rules.ts';

export interface NamedSlice {
  id: string;
  /** The family that its `@font-face` declares. */
  family: string;
  /** How many of the set's names it draws. */
  names: number;
  data: Buffer;
}

export interface Cutting {
  /** Whether a font is to be cut. A set of which no font is cut keeps its rules. */
  isCut(font: IconFont): boolean;
  axesOf(face: IconFace): Axes;
  store: Store;
}

/** The slices' faces and rules must weigh this much less than the rules that go, gzipped. */
const MIN_GAIN_BYTES = 500;
const GZIPPED_FACE_BYTES = 10;

export class NamedSlices {
  /** The sets whose rules stay in a stylesheet that is loaded, with the reason. */
  readonly kept: KeptRules[] = [];
  private readonly edits = new Map<object, Edit[]>();
  private readonly slices = new Map<IconFace, Map<string, NamedSlice[]>>();
  private readonly sets: NamedSet[] = [];
  private readonly made = new Map<string, Promise<Buffer[]>>();
  private readonly request: NamingRequest;
  private neighbours: Neighbours | undefined;

  /** It has no slices, and takes no rule out. */
  constructor(request: NamingRequest) {
    this.request = request;
  }

  static async make(request: NamingRequest, cutting: Cutting): Promise<NamedSlices> {
    const result = new NamedSlices(request);
    const { survey, scanned, faces } = request;
    if (!faces.icons.some(({ font }) => font.sets.length > 0 && cutting.isCut(font))) return result;
    const neighbours = new Neighbours(survey, scanned);
    result.neighbours = neighbours;
    const plan = planNamedSlices(request, neighbours);
    const keep = ({ sheet, ...kept }: KeptRules & { sheet: Sheet }): void => {
      if (neighbours.isLoaded(sheet)) result.kept.push(kept);
    };
    plan.kept.forEach(keep);
    const named = plan.named.filter(({ sliced }) =>
      sliced.some((family) => family.faces.some(({ font }) => cutting.isCut(font))),
    );
    const prefixes = [...new Set(named.map(({ prefix }) => prefix))];
    const nonIconClasses = siteRules.nonIconClassesIn(survey, scanned, prefixes);
    for (const set of named) {
      const { sheet, prefix } = set;
      const around = surroundingsOf(set, named, request, neighbours, nonIconClasses);
      const blank = result.edits.has(contentOf(sheet)) ? '' : await blankFace();
      const css = blank + rulesOfSlices(set, around);
      const removals = withoutUnusedRules(set, (name) => set.removed.has(name));
      if (!pays(set, removals, css)) continue;
      try {
        await result.cut(set, cutting);
      } catch {
        // The font's own subset meets the same fault, and gives the reason.
        keep({ code: 'uncuttable', sheet, file: sheet.path, prefix });
        continue;
      }
      // In the place of the vendor's rules, so that the cascade stays as it was.
      const { end } = set.rules[set.rules.length - 1];
      const edits = ensure(result.edits, contentOf(sheet), () => []);
      edits.push(...structuredClone(removals), { start: end, end, text: css });
      result.sets.push(set);
    }
    return result;
  }

  /** Takes the rules of unused icons out of a stylesheet, and puts those of the slices in. */
  editsOf(sheet: Sheet): Edit[] {
    return this.edits.get(contentOf(sheet)) ?? [];
  }

  /** The slices whose faces go after this one of the vendor's. */
  slicesOf(face: IconFace): NamedSlice[] {
    return [...(this.slices.get(face)?.values() ?? [])].flat();
  }

  get faces(): IconFace[] {
    return [...this.slices.keys()];
  }

  slicesOfFont(font: IconFont): NamedSlice[] {
    const all = [...this.slices.keys()].flatMap((face) =>
      face.font === font ? this.slicesOf(face) : [],
    );
    return [...new Map(all.map((slice) => [slice.id, slice])).values()];
  }

  /** The characters of a font that the remaining rules can show. No named slice draws those. */
  charactersLeft(font: IconFont): string[] {
    const { survey, faces } = this.request;
    const { sets } = survey;
    const ownFamilies = new Set(
      faces.icons.flatMap((one) => (one.font === font ? one.face.family : [])),
    );
    const removed = new Set(this.sets.flatMap((set) => [...set.removed]));
    const isLoaded = (rule: StyleRule): boolean =>
      survey.sheetsOf(rule).some((sheet) => this.neighbours?.isLoaded(sheet));
    const plain = new Set(this.sets.flatMap(({ rules }) => rules));
    const left = sets.all.shown.filter(({ text, selector, rule, families }) => {
      const name = sets.nameOf(selector) ?? '';
      // An ordinary character, such as `<`, is an icon only in the rule of an icon's class.
      const isIcon = /^\p{Co}$/u.test(text) || this.sets.some((set) => set.codePoints.has(name));
      if (!isIcon || !font.icons.has(codePointsOf(text)[0])) return false;
      if (
        (removed.has(name) && (plain.has(rule) || survey.sheetsOf(rule)[0].isInline)) ||
        !isLoaded(rule)
      )
        return false;
      if (families.length > 0) return families.some((family) => ownFamilies.has(family));
      const set = sets.setOf(name);
      return !set || font.sets.includes(set) || set.classes.size < MIN_OTHER_SET;
    });
    return [...new Set(left.map(({ text }) => text))];
  }

  private async cut(set: NamedSet, cutting: Cutting): Promise<void> {
    const { survey } = this.request;
    const cuts: [IconFace, SlicedFamily, NamedSlice[]][] = [];
    for (const family of set.sliced) {
      const byContent = new Map<object, NamedSlice[]>();
      for (const face of family.faces) {
        const earlier = (id: string): Buffer | undefined =>
          survey.site.original(slicePath(face.path, id));
        const slices =
          byContent.get(face.face) ?? (await this.cutFace(family, face, cutting, earlier));
        if (face.sheet.isInline) byContent.set(face.face, slices);
        cuts.push([face, family, slices]);
      }
    }
    for (const [face, family, slices] of cuts)
      ensure(this.slices, face, () => new Map()).set(family.id, slices);
  }

  private async cutFace(
    family: SlicedFamily,
    face: IconFace,
    { axesOf, store }: Cutting,
    earlier: (id: string) => Buffer | undefined,
  ): Promise<NamedSlice[]> {
    const isDrawn = draws(face);
    const plan = family.slices.map((branches) => {
      const names = branches.flatMap((branch) => branch.names);
      const entries = names.map((name) => [name, family.codePoints.get(name) as number] as const);
      return new Map(entries.filter(([, codePoint]) => isDrawn(codePoint)));
    });
    const axes = axesOf(face);
    const contents = JSON.stringify([axes, plan.map((slice) => [...slice])]);
    const key = contentHash(contentHash(face.font.reader.sfnt) + contents).slice(0, 8);
    const files = await ensure(this.made, key, async () => {
      const found = plan.flatMap((_, index) => earlier(`${key}-${index}`) ?? []);
      if (found.length === plan.length) return found;
      return store.through(`named slices ${key}`, () => cutNamedSlices(face.font, plan, axes));
    });
    return files.map((data, index) => ({
      id: `${key}-${index}`,
      family: familyOfSlice(family, index),
      names: plan[index].size,
      data,
    }));
  }
}

/** A set of fewer classes is the app's own, and may be drawn in any font. */
const MIN_OTHER_SET = 20;

function surroundingsOf(
  set: NamedSet,
  named: NamedSet[],
  { survey, uses }: NamingRequest,
  neighbours: Neighbours,
  nonIconClasses: Map<string, string[]>,
): Surroundings {
  const { sheet, prefix, rulesAround, removed } = set;
  const ownRules = new Set(sheet.css.rules);
  const { start } = set.rules[set.rules.length - 1];
  const isLater = (rule: StyleRule): boolean =>
    ownRules.has(rule) ? rule.start > start : neighbours.isAfter(sheet, rule);
  const partners = named.filter(
    (other) => other === set || (other.set === set.set && neighbours.mayJoin(sheet, other.sheet)),
  );
  const staying = [
    ...[...set.set.classes].filter(uses.isUsed),
    ...classesWithOwnRules(set, named, survey),
    ...partners.flatMap((one) =>
      [...one.codePoints.keys()].filter((name) => !one.removed.has(name)),
    ),
  ].filter((name) => name.startsWith(prefix) && /^[\w-]+$/.test(name) && !removed.has(name));
  const helpers = siteRules.wordsWith(prefix, sheet.text, true);
  return {
    nonIconClasses: [...new Set([...helpers, ...(nonIconClasses.get(prefix) ?? [])])].filter(
      (name) => !set.set.classes.has(name),
    ),
    staying: [...new Set(staying)].toSorted(),
    overrides: siteRules.overridingSelectors(rulesAround, set, isLater),
    hasStrongerFamily: siteRules.hasStrongerFamily(
      rulesAround,
      set,
      (rule) => ownRules.has(rule) && rule.start < start,
    ),
  };
}

function pays({ sheet, sliced }: NamedSet, removals: Edit[], css: string): boolean {
  const { text } = sheet;
  const gone = removals.map(({ start, end }) => text.slice(start, end)).join('');
  const faces = sliced.reduce((sum, { slices }) => sum + slices.length, 0);
  return (
    gzipSync(gone).length - gzipSync(css).length - faces * GZIPPED_FACE_BYTES >= MIN_GAIN_BYTES
  );
}
