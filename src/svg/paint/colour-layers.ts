import type { ColourLayer } from '../../font/outline.ts';
import type { Fill } from './composite.ts';
import { hexOf } from './paints.ts';
import type { Warn } from '../prepare/prepare.ts';

const NEARLY_ALL = 0.98;

/** Stacked fills as a colour font holds them. None where all is `currentColor`: ink and tone draw that. */
export function colourLayers(fills: Fill[], warn: Warn): ColourLayer[] | undefined {
  if (fills.every(({ paint }) => paint.current > NEARLY_ALL)) return undefined;
  return fills.map(({ outline, paint: { rgb, alpha, current, flattened } }) => {
    if (flattened) warn('its gradient became one flat colour');
    if (current * alpha > NEARLY_ALL) return { outline };
    if (current > 1 - NEARLY_ALL) {
      warn(
        'its part-transparent currentColor became black at that opacity, since a colour font follows `color` only at full opacity. Make it opaque, or give it a colour',
      );
    }
    return { outline, colour: hexOf([...rgb, alpha]) };
  });
}
