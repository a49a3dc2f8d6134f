import { parse, type AttributeSelector, type PseudoSelector, type Selector } from 'css-what';
import { overLimit } from '../../faults.ts';
import { descendants, type Element } from '../../xml.ts';

export interface Match {
  elements: Element[];
  specificity: number;
  /** It has a part that is not understood, which was taken to match. */
  isDoubtful: boolean;
}

const MAX_TESTS = 30e6;
const ID = 1e6;
const CLASS = 1e3;
/** Nobody points at a glyph. */
const STATES = /^(hover|active|focus(-\w+)?|visited|target|checked|disabled|host)$/;

function hasAttribute({ attributes }: Element, part: AttributeSelector): boolean {
  const fold = (text: string): string => (part.ignoreCase === true ? text.toLowerCase() : text);
  const written = attributes[part.name];
  if (typeof written !== 'string') return false;
  const actual = fold(written);
  const value = fold(part.value);
  switch (part.action as string) {
    case 'exists':
      return true;
    case 'equals':
      return actual === value;
    case 'element':
      return actual.includes(value) && actual.split(/\s+/).includes(value);
    case 'hyphen':
      return `${actual}-`.startsWith(`${value}-`);
    case 'start':
      return value !== '' && actual.startsWith(value);
    case 'end':
      return value !== '' && actual.endsWith(value);
    default:
      return part.action === 'any' && value !== '' && actual.includes(value);
  }
}

/** Whether a position, counted from 1, is among `an+b`. Undefined for another syntax. */
function nth(formula: string): ((position: number) => boolean) | undefined {
  const text = formula.replace(/\s/g, '').replace('odd', '2n+1').replace('even', '2n');
  const [all, sign, factor, offset = '0'] = /^(?:([+-]?)(\d*)n)?([+-]?\d+)?$/.exec(text) ?? [];
  const step = factor === undefined ? 0 : Number(sign + (factor || '1'));
  if (!all) return undefined;
  return (position) => {
    const rest = position - Number(offset);
    return step === 0 ? rest === 0 : rest % step === 0 && rest / step >= 0;
  };
}

function specificityOf(parts: Selector[]): number {
  const weigh = (part: Selector): number => {
    if (part.type === 'attribute')
      return part.name === 'id' && part.ignoreCase === 'quirks' ? ID : CLASS;
    if (part.type !== 'pseudo') return Number(part.type === 'tag');
    if (part.name === 'where') return 0;
    return Array.isArray(part.data) ? Math.max(...part.data.map(specificityOf)) : CLASS;
  };
  return parts.reduce((sum, part) => sum + weigh(part), 0);
}

/**
 * Returns a function that gives what each selector of a list matches. It narrows a set from left to
 * right, so that no selector can take exponential time.
 */
export function selectorEngine(root: Element): (list: string) => Match[] {
  const all = [...descendants(root)];
  const families = [[root], ...all.map(({ children }) => children)].filter(({ length }) => length);
  let tests = 0;
  let isDoubtful = false;

  const byPosition = (kind: string, formula: string): Element[] | undefined => {
    const isWanted = nth(formula);
    if (!isWanted) return undefined;
    return families.flatMap((family) => {
      const counts = new Map<string, number>();
      return (kind.includes('last') ? family.toReversed() : family).filter(({ name }) => {
        const key = kind.endsWith('type') ? name : '';
        counts.set(key, (counts.get(key) ?? 0) + 1);
        return isWanted(counts.get(key) ?? 0);
      });
    });
  };

  const ofPseudo = ({ name, data }: PseudoSelector): Element[] | undefined => {
    if (name === 'root') return [root];
    if (STATES.test(name)) return [];
    if (Array.isArray(data) && /^(is|where|not)$/.test(name)) {
      const inner = new Set(data.flatMap(select));
      return all.filter((element) => inner.has(element) !== (name === 'not'));
    }
    if (!/^(first|last|only|nth|nth-last)-(child|of-type)$/.test(name)) return undefined;
    const found = byPosition(name, typeof data === 'string' ? data : '1');
    const last = name.startsWith('only') && new Set(byPosition(`last-${name}`, '1'));
    return last ? found?.filter((element) => last.has(element)) : found;
  };

  const narrow = (found: Element[], part: Selector): Element[] => {
    const isSimple = part.type === 'tag' || part.type === 'attribute';
    tests += isSimple ? found.length : 10 * all.length;
    if (tests > MAX_TESTS) throw overLimit('tests of its selectors', MAX_TESTS);
    if (part.type === 'tag') return found.filter(({ name }) => name === part.name);
    if (part.type === 'attribute') return found.filter((element) => hasAttribute(element, part));
    if (part.type === 'universal') return found;
    if (part.type === 'pseudo-element') return [];
    if (part.type === 'child') return found.flatMap(({ children }) => children);
    const set = new Set(found);
    if (part.type === 'descendant') {
      const inside = new Set<Element>();
      for (const element of all)
        if (set.has(element) || inside.has(element))
          for (const child of element.children) inside.add(child);
      return [...inside];
    }
    if (part.type === 'adjacent')
      return families.flatMap((family) => family.filter((_, i) => set.has(family[i - 1])));
    if (part.type === 'sibling')
      return families.flatMap((family) =>
        family.slice(family.findIndex((one) => set.has(one)) + 1 || family.length),
      );
    const matching = part.type === 'pseudo' ? ofPseudo(part) : undefined;
    isDoubtful ||= !matching;
    return matching?.filter((element) => set.has(element)) ?? found;
  };
  const select = (parts: Selector[]): Element[] => parts.reduce(narrow, all);

  return (list) => {
    let selectors: Selector[][];
    try {
      selectors = parse(list);
    } catch {
      // Browsers drop the rule too.
      return [];
    }
    return selectors.map((parts) => {
      isDoubtful = false;
      const elements = select(parts);
      return { elements, specificity: specificityOf(parts), isDoubtful };
    });
  };
}
