import { lineAt } from '../text.ts';
import { settleAnimations } from './animation.ts';
import { pathLength } from './dash.ts';
import { checkExpansion } from './expansion.ts';
import { SvgFault } from './faults.ts';
import {
  customProperties,
  foldTransform,
  olderCss,
  ownProperty,
  tidyDeclarations,
} from './modern-css.ts';
import { parsePathData } from './path-data.ts';
import { descendants, numbers, type Element } from './xml.ts';

export type Warn = (what: string) => void;

const LEFT_OUT: Record<string, string | undefined> = {
  text: 'its text was left out. Convert text to paths',
  flowRoot: 'its text was left out. Convert text to paths',
  image: 'its raster image was left out. Trace it to paths',
  foreignObject: 'its embedded HTML was left out. Draw it with paths',
};
const ANIMATIONS = new Set(['animate', 'animateTransform', 'animateMotion', 'set']);
const UNSEEN = new Set(['script', 'metadata', 'title', 'desc', 'filter']);

/** Styles that change a browser's picture and are ignored here. */
const IGNORED_STYLES: [RegExp, string][] = [
  [/(?<![\w-])filter\s*:\s*(?!none|\s)/, 'its filter was ignored'],
  [/vector-effect\s*:\s*non-scaling-stroke/, 'its non-scaling stroke was scaled with the icon'],
  [/mix-blend-mode\s*:\s*(?!normal|\s)/, 'its blend mode was ignored'],
  [/transform-box\s*:\s*(?!view-box|\s)/, 'its transform-box was ignored. Use a plain transform'],
  [/clip-path\s*:\s*(?!url|none|\s)/, 'its CSS clip shape was ignored. Use a <clipPath>'],
  [/@keyframes/, 'its animation was ignored'],
  [/@import|url\(\s*["']?(?![#"'\s]|data:)/, 'its reference to another file was not followed'],
  [/\b(calc|color-mix|light-dark)\(/, 'a CSS function in it was not evaluated. Use plain values'],
  [
    /[;{]\s*(d|r|rx|ry|cx|cy|x|y|rotate|scale|translate)\s*:/,
    'geometry set in CSS was ignored. Use attributes',
  ],
  [/context-(fill|stroke)/, 'its context paint was drawn as ink'],
];
const IGNORED_IN_SHEETS =
  /transform-origin|[;{]\s*transform\s*:[^;}]*(deg|px|turn|rad|%|[XY]\()|:(not|is|where|has|nth-[\w-]+)\(|:last-|@(supports|layer)/;

/**
 * Makes a parsed file safe and plain for resvg: nothing refers outside it, it is within the limits,
 * and what a font cannot hold is gone. Returns the ids of the masks that act by alpha.
 */
export function prepare(root: Element, source: string, viewBox: number[], warn: Warn): Set<string> {
  if (settleAnimations(root)) warn('its animation was drawn as it ends');
  prune(root, warn);
  const elements = [...descendants(root)];
  const sheets = elements.map(({ name, text }) => (name === 'style' ? text : '')).join('');
  checkExpansion(root, sheets, source);
  const properties = customProperties(
    [sheets, ...elements.map(({ attributes }) => attributes.style)].join(';'),
  );
  if (IGNORED_IN_SHEETS.test(sheets))
    warn('part of its style sheet was ignored. Export it with presentation attributes');

  const alphaMasks = new Set<string>();
  for (const element of elements) {
    const { attributes, name } = element;
    const { d, ...others } = attributes;
    const styles = Object.entries(others).map(([key, value]) =>
      key === 'style' ? `;${value}` : ` ${key}:${value} `,
    );
    const css = styles.join('') + (name === 'style' ? element.text : '');
    for (const [pattern, message] of IGNORED_STYLES) if (pattern.test(css)) warn(message);

    const rewrite = (text: string): string =>
      olderCss(text, properties).replace(/context-(fill|stroke)/g, 'currentColor');
    for (const [key, value = ''] of Object.entries(others)) attributes[key] = rewrite(value);
    if (name === 'style') {
      element.text = rewrite(element.text)
        .replaceAll(':root', 'svg')
        .replace(/\{([^{}]*)\}/g, (_, block: string) => `{${tidyDeclarations(block)}}`);
    }
    attributes.filter = undefined;
    if (name === 'path') checkPath(element, d ?? '', source);
    if (attributes.pathLength) scaleDashes(element, source, warn);
    foldTransform(element, viewBox);
    attributes.style &&= tidyDeclarations(attributes.style);

    const classes = attributes.class?.split(/\s+/).map((one) => `.${one}`) ?? [];
    const isAlphaInSheet = (): boolean =>
      sheets.split('}').some(
        (rule) =>
          /mask-type\s*:\s*alpha/.test(rule) &&
          rule
            .split('{')[0]
            .split(',')
            .some((selector) =>
              ['mask', `#${attributes.id}`, ...classes].includes(selector.trim()),
            ),
      );
    if (name === 'mask' && (ownProperty(element, 'mask-type') === 'alpha' || isAlphaInSheet())) {
      alphaMasks.add(attributes.id ?? '');
    }
  }
  return alphaMasks;
}

function prune(element: Element, warn: Warn, isHidden = false): void {
  element.children = element.children.filter((child) => {
    const { name, attributes } = child;
    const hidden = isHidden || ownProperty(child, 'display') === 'none';
    const isExternal = name === 'use' && attributes.href?.trim().startsWith('#') === false;
    const loss =
      (isExternal ? 'its reference to another file was not followed' : LEFT_OUT[name]) ??
      (ANIMATIONS.has(name) ? 'its animation was ignored' : undefined);
    // Illustrator keeps its own data in a foreignObject that no browser shows.
    if (loss && !hidden && attributes.requiredExtensions === undefined) warn(loss);
    if (loss || UNSEEN.has(name)) return false;
    prune(child, warn, hidden);
    return true;
  });
}

/** resvg would draw up to the fault and say nothing. */
function checkPath(element: Element, data: string, source: string): void {
  try {
    if (data.trim() !== 'none') parsePathData(data);
  } catch (error) {
    throw error instanceof SvgFault
      ? new SvgFault(error.message, lineAt(source, element.offset))
      : error;
  }
}

/** `pathLength` sets the unit of dash lengths. */
function scaleDashes(element: Element, source: string, warn: Warn): void {
  const { d, r, pathLength: declared, style = '' } = element.attributes;
  const pattern = numbers(ownProperty(element, 'stroke-dasharray'));
  const length = d ? pathLength(parsePathData(d)) : 2 * Math.PI * Number(r);
  const unit = length / Number(declared);
  if (pattern.length > 0 && unit > 0 && Number.isFinite(unit)) {
    const [offset = 0] = numbers(ownProperty(element, 'stroke-dashoffset'));
    const dashes = pattern.map((value) => value * unit).join(' ');
    element.attributes.style = `${style};stroke-dasharray:${dashes};stroke-dashoffset:${offset * unit}`;
  } else if (source.includes('stroke-dasharray')) {
    warn('its pathLength was ignored. Give dashes in user units');
  }
}
