import { parse, type ChildNode } from 'postcss';
import type { VendorFont, VendorPlan } from '../plan.ts';

type Rules = VendorPlan['rules'];

/** Stands for a face's `src`, which depends on where the stylesheet goes. */
const SOURCES_MARK = 'IW_SRC';

const isAt = (node: ChildNode, name: string): boolean =>
  node.type === 'atrule' && node.name.toLowerCase() === name;

const hasFace = (node: ChildNode): boolean =>
  node.type === 'atrule' && (isAt(node, 'font-face') || Boolean(node.nodes?.some(hasFace)));

/** A stylesheet's rules in both forms. `fontOf` says what becomes of each `@font-face`, in their order. */
export function vendorRulesOf(
  css: string,
  fontOf: (face: string) => VendorFont | 'keep' | 'drop',
): Rules {
  const rulesOf = (node: ChildNode): Rules => {
    if (node.type === 'comment' && !node.text.startsWith('!')) return [];
    // What it imports from the disk has been put before it.
    if (isAt(node, 'charset') || (isAt(node, 'import') && !String(node).includes('//'))) return [];
    if (node.type !== 'atrule' || !hasFace(node)) return [forms(node)];
    if (!isAt(node, 'font-face')) {
      const opening = ascii(`@${node.name} ${node.params}{`);
      const inner = (node.nodes ?? []).flatMap(rulesOf);
      return [{ expanded: opening, min: opening }, ...inner, { expanded: '}', min: '}' }];
    }
    node.walkComments((comment) => void comment.remove());
    const font = fontOf(node.toString());
    if (typeof font === 'string') return font === 'keep' ? [forms(node)] : [];
    node.walkDecls(/^src$/i, (declaration) => void declaration.remove());
    node.append({ prop: 'src', value: SOURCES_MARK });
    return [{ ...forms(node), font }];
  };
  return parse(css.replaceAll(/\/\*iconweld[+-]\*\//g, ''), { map: false }).nodes.flatMap(rulesOf);
}

function forms(node: ChildNode): Rules[number] {
  const end = node.type === 'atrule' && !node.nodes ? ';' : '';
  return { expanded: ascii(node.toString() + end), min: ascii(minified(node)) };
}

function ascii(css: string): string {
  return css
    .replaceAll('\r', '')
    .replace(/[^\n -~]/gu, (character) =>
      character === '\t' ? ' ' : `\\${character.codePointAt(0)?.toString(16)} `,
    );
}

/** Only white space and comments go: the rules must act exactly as the vendor's do. */
function minified(node: ChildNode): string {
  const line = (text: string): string => text.replace(/\s*\n\s*/g, ' ');
  const block = (nodes: ChildNode[]): string =>
    `{${nodes
      .filter(({ type }) => type !== 'comment')
      .map(minified)
      .join('')
      .replace(/;$/, '')}}`;
  if (node.type === 'comment') return `/*${line(node.text)} */`;
  if (node.type === 'decl')
    return `${node.prop}:${line(node.value) || ' '}${node.important ? '!important' : ''};`;
  if (node.type === 'rule') return line(node.selectors.join(',')) + block(node.nodes);
  return `@${node.name}${node.params && ` ${line(node.params)}`}${node.nodes ? block(node.nodes) : ';'}`;
}
