import { descendants, type Element } from '../xml.ts';

const CLOCK = /^\s*(\d*\.?\d+)(ms|s)?\s*$/;

/**
 * Gives each attribute the value that its animations leave it with. Icons that draw themselves in
 * start out blank, and rest as the picture that their author meant. Returns whether there were any.
 */
export function settleAnimations(root: Element): boolean {
  let found = false;
  for (const element of descendants(root)) {
    const lasting = element.children.filter(hasLastingValue);
    if (lasting.length === 0) continue;
    found = true;
    element.children = element.children.filter((child) => !hasLastingValue(child));
    // Of two animations of one attribute, the one that begins later wins.
    for (const animation of lasting.toSorted((a, b) => beginOf(a) - beginOf(b))) {
      const { attributeName = '', type = 'translate' } = animation.attributes;
      const value = lastValue(animation);
      const { attributes } = element;
      attributes[attributeName] =
        animation.name === 'animateTransform' ? `${type}(${value})` : value;
      if (attributes.style?.includes(`${attributeName}:`))
        attributes.style += `;${attributeName}:${attributes[attributeName]}`;
    }
  }
  return found;
}

function hasLastingValue(animation: Element): boolean {
  const { attributeName = '', fill, dur, href, additive, accumulate } = animation.attributes;
  const { repeatCount = '1', repeatDur, end } = animation.attributes;
  const staysSet = animation.name === 'set' && dur === undefined;
  return (
    /^(set|animate|animateTransform)$/.test(animation.name) &&
    /^(?!xml)[a-z][\w-]*$/i.test(attributeName) &&
    (fill === 'freeze' || staysSet) &&
    Number.isInteger(Number(repeatCount)) &&
    [href, repeatDur, end].every((value) => value === undefined) &&
    additive !== 'sum' &&
    accumulate !== 'sum' &&
    beginOf(animation) >= 0 &&
    lastValue(animation) !== undefined
  );
}

/** In seconds. NaN where it waits for an event. */
function beginOf({ attributes: { begin = '0' } }: Element): number {
  const [, amount, unit] = CLOCK.exec(begin) ?? [];
  return Number(amount) / (unit === 'ms' ? 1000 : 1);
}

function lastValue({ attributes: { values, to } }: Element): string | undefined {
  return (values?.split(';').findLast((value) => value.trim() !== '') ?? to)?.trim();
}
