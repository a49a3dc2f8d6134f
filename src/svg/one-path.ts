import type { Element } from './xml.ts';

// Values of printable ASCII with no entity, and no prefixed name: XML takes these as they stand.
const ATTRIBUTES = String.raw`((?:\s+(?:xmlns:xlink|[a-zA-Z][\w-]*)="[ !#-%'-;=-~]*")*)\s*`;
const ONE_PATH = new RegExp(
  String.raw`^(<svg${ATTRIBUTES}>(\s*))<path${ATTRIBUTES}/>(\s*)</svg>\s*$`.replaceAll(
    String.raw`\s`,
    '[ \n]',
  ),
);

function attributesOf(text: string): Element['attributes'] | undefined {
  const attributes: Element['attributes'] = {};
  const parts = text.split('"');
  const seen = new Set<string>();
  for (let i = 1; i < parts.length; i += 2) {
    const name = parts[i - 1].slice(0, -1).trimStart();
    if (seen.size === seen.add(name).size) return undefined;
    if (name !== 'xmlns' && name !== 'xmlns:xlink') attributes[name] = parts[i];
  }
  return attributes;
}

/**
 * What the XML parser would give for a file of one `path`, as most icon sets' are, or else undefined.
 * By hand: that parser took a tenth of a build of 300 such files.
 */
export function parseOnePath(text: string): Element | undefined {
  const found = ONE_PATH.exec(text);
  if (!found || found[4].includes('xmlns')) return undefined;
  const attributes = attributesOf(found[2]);
  const own = attributesOf(found[4]);
  if (!attributes || !own) return undefined;
  const path = { name: 'path', attributes: own, children: [], text: '', offset: found[1].length };
  return { name: 'svg', attributes, children: [path], text: found[3] + found[5], offset: 0 };
}
