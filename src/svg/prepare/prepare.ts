// In: an SVG's tree as it was written. Out: plain groups and paths, with its styles, `use`, markers
// and units resolved as Chromium resolves them.
import type { Matrix } from '../../font/outline.ts';
import { settleAnimations } from './animation.ts';
import { clipAndMask, clippedTo, transformOf } from './clips.ts';
import { NO_STYLE, notUnderstood, OTHER_FILE, type Style } from './css/style.ts';
import { around, translation } from './css/transform.ts';
import { colour, split, UNKNOWN } from './css/values.ts';
import { IDENTITY, multiply } from '../geometry/curves.ts';
import { leftOut } from './left-out.ts';
import { painted, paintsOf } from './painted.ts';
import { group, moved, node } from './plain-tree.ts';
import { measurer, rectanglePath, SHAPES } from './shapes.ts';
import { fitting, viewBoxOf } from '../viewport.ts';
import { Walk, type Context } from './walk.ts';
import { descendants, numbers, type Element } from '../xml.ts';

export type Warn = (what: string) => void;

/** With the shapes, all that a browser draws where it stands. */
const GRAPHICS = /^(svg|g|a|switch|use|text|flowRoot|image|foreignObject)$/;
const ANIMATIONS = /^(animate|animateTransform|animateMotion|set)$/;

/**
 * Rewrites a parsed file as Chromium reads it, into groups and paths that leave resvg nothing to
 * interpret. Only what is understood is copied; whatever else would show is warned of. `frame` is the
 * part that is seen. Returns the ids of the masks that act by alpha.
 */
export function prepare(root: Element, source: string, frame: number[], warn: Warn): Set<string> {
  if (settleAnimations(root)) warn('its animation was drawn as it ends');
  if (source.includes('<?xml-stylesheet')) warn(OTHER_FILE);
  if ([...descendants(root)].some(({ name }) => ANIMATIONS.test(name)))
    warn('its animation was ignored');
  const walk = new Walk(root, source, frame, drawElement);
  const content = walk.draw(root, { style: NO_STYLE, viewport: frame.slice(2) });
  for (const warning of walk.warnings) warn(warning);
  root.attributes = {};
  root.children = [node('defs', {}, walk.definitions), ...content];
  return walk.alphaMasks;
}

function isDrawn({ name }: Element): boolean {
  return SHAPES.test(name) || GRAPHICS.test(name);
}

/** For a reader of English. Illustrator keeps its own data behind an extension that no browser has. */
function passesConditions({
  attributes: { requiredExtensions, systemLanguage },
}: Element): boolean {
  return (
    /^http:\/\/www.w3.org\/(1999\/xhtml|1998\/Math\/MathML)$/.test(
      requiredExtensions ?? 'http://www.w3.org/1999/xhtml',
    ) && /(^|,)\s*en\b/i.test(systemLanguage ?? 'en')
  );
}

function drawElement(walk: Walk, element: Element, outer: Context): Element[] {
  const isUsedSymbol = element.name === 'symbol' && outer.use;
  if (!(isDrawn(element) || isUsedSymbol) || !passesConditions(element)) return [];
  const style = walk.styleOf(element, outer.style);
  const { values } = style;
  if (values.display === 'none' && !isUsedSymbol) return [];
  const { viewport, paints, inClip } = outer;
  const context = { style, viewport, paints, inClip };
  const before = walk.warnings.length;
  const isRoot = element === walk.root;

  let content: Element[];
  let matrix = IDENTITY;
  if (isRoot) {
    content = clipAndMask(walk, rootContent(walk, style), context);
    matrix = rootTransform(walk, style);
    warnOfRootClip(walk, style);
  } else {
    const measure = measurer(element, style, viewport);
    const isUse = element.name === 'use';
    const shift = isUse ? translation(measure('x') ?? 0, measure('y') ?? 0) : IDENTITY;
    content = contentOf(walk, element, context, outer.use);
    matrix = multiply(transformOf(style, viewport, content), shift);
    content = clipAndMask(walk, content, context);
  }

  const opacity = inClip || values.opacity === '1' ? undefined : values.opacity;
  const isUnseen =
    content.length === 0 && element.children.length === 0 && !SHAPES.test(element.name);
  if (opacity === '0') walk.warnings.length = before;
  else if (!isUnseen) walk.warnings.push(...lossesOf(walk, context));
  return moved(group(content, { opacity }), matrix);
}

function contentOf(walk: Walk, element: Element, context: Context, use: Context['use']): Element[] {
  const { name, children, attributes } = element;
  if (SHAPES.test(name)) return painted(walk, element, context);
  if (name === 'svg' || name === 'symbol') return nestedViewport(walk, element, context, use);
  if (name === 'g' || name === 'a') return children.flatMap((child) => walk.draw(child, context));
  if (name === 'switch') {
    const chosen = children.find(passesConditions);
    return chosen ? walk.draw(chosen, context) : [];
  }
  if (name !== 'use') {
    const loss = leftOut(element, context.style, walk.frame);
    if (loss) walk.warnings.push(loss);
    return [];
  }
  const href = attributes.href?.trim();
  if (href && !href.startsWith('#')) walk.warnings.push(OTHER_FILE);
  const target = walk.find(href);
  const measure = measurer(element, context.style, context.viewport);
  const inner = {
    ...context,
    paints: paintsOf(walk, context),
    use: [measure('width'), measure('height')],
  };
  return target ? walk.draw(target, inner) : [];
}

function nestedViewport(
  walk: Walk,
  element: Element,
  context: Context,
  use: Context['use'],
): Element[] {
  const measure = measurer(element, context.style, context.viewport);
  const x = measure('x') ?? 0;
  const y = measure('y') ?? 0;
  const size = ['width', 'height'].map((name, i) => use?.[i] ?? measure(name, '100%') ?? 0);
  const box = viewBoxOf(element);
  if ([...size, ...(box?.slice(2) ?? [])].some((side) => side <= 0)) return [];
  const inner = { ...context, viewport: box?.slice(2) ?? size };
  const content = moved(
    element.children.flatMap((child) => walk.draw(child, inner)),
    multiply(translation(x, y), box ? fitting(element, box, size) : IDENTITY),
  );
  const overflows = /visible|auto/.test(context.style.values.overflow ?? '');
  return overflows ? content : clippedTo(walk, content, [x, y, ...size]);
}

function rootContent(walk: Walk, style: Style): Element[] {
  const { root, frame } = walk;
  const context = { style, viewport: (viewBoxOf(root) ?? frame).slice(2) };
  const content = root.children.flatMap((child) => walk.draw(child, context));
  const background = style.values['background-color'] ?? 'none';
  const readings = split(background, /\s/).map(colour);
  if (readings.includes(UNKNOWN)) walk.warnings.push(notUnderstood('background', background));
  const fill = readings.find((reading) => typeof reading === 'string');
  if (fill === undefined || fill.endsWith(',0)')) return content;
  return [node('path', { d: rectanglePath(frame), fill, color: style.values.color }), ...content];
}

/** The root is a box on a page: it turns about its middle, and moves by the page's pixels. */
function rootTransform({ frame, warnings }: Walk, style: Style): Matrix {
  const values: Style['values'] = { ...style.values, 'transform-box': undefined };
  const steps = [values.translate, values.transform].join();
  if (/(translate|matrix( \S+){4}|rotate \S+) [^,]*[1-9][\d.]*( |,|$)/.test(steps))
    warnings.push(
      'its root is moved by pixels, which were taken for its units. Move a group instead',
    );
  values['transform-origin'] ??= '50% 50%';
  return around(transformOf({ ...style, values }, frame.slice(2), []), frame[0], frame[1]);
}

function warnOfRootClip(walk: Walk, { values }: Style): void {
  const { frame, root } = walk;
  const isInPixels =
    frame[0] === 0 && frame[1] === 0 && numbers(root.attributes.height)[0] === frame[3];
  if (!isInPixels && (walk.find(values['clip-path']) ?? walk.find(values.mask)))
    walk.warnings.push(
      'its root is clipped in pixels, which were taken for its units. Clip a group instead',
    );
}

function lossesOf(walk: Walk, { style: { values, losses }, inClip }: Context): string[] {
  const found = [...losses.values()];
  if (values['animation-name']?.match(/^(?!none)/) && walk.source.includes('keyframes'))
    found.push('its animation was ignored');
  if (inClip) return found;
  if (walk.definition(values.filter, /^filter$/)) found.push('its filter was ignored');
  if ((values['mix-blend-mode'] ?? 'normal') !== 'normal') found.push('its blend mode was ignored');
  return found;
}
