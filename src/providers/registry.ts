import { bi } from './bi.ts';
import { fa } from './fa.ts';
import { fa4 } from './fa4.ts';
import { mdi } from './mdi.ts';
import { mi } from './mi.ts';
import { font } from './font.ts';
import { iconify } from './iconify.ts';
import { ms } from './ms.ts';
import { svg } from './svg.ts';

/** The built-in sources, by their `provider` name in a config. */
export const SOURCES = { fa, fa4, mdi, bi, mi, ms, iconify, svg, font };

export type SourceId = keyof typeof SOURCES;
