import type { Edit } from '../../base/text/edits.ts';
import type { Descriptor } from '../../site/css/stylesheet.ts';

/** An earlier `src` is for old Internet Explorer, and stays. */
export function replacingSources(descriptors: Descriptor[], value: string): Edit[] {
  const src = descriptors.findLast(({ name }) => name === 'src');
  return src ? [{ start: src.start, end: src.end, text: `src:${value}` }] : [];
}
