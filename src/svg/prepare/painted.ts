import type { Matrix } from '../../font/outline.ts';
import { clippedTo } from './clips.ts';
import { rotation, translation } from './css/transform.ts';
import { degrees, resolved } from './css/values.ts';
import { IDENTITY, multiply } from '../geometry/curves.ts';
import { pathLength } from '../geometry/dash.ts';
import { verticesOf, type Vertex } from './markers.ts';
import { drawnPart, parsePathData } from '../geometry/path-data.ts';
import { group, moved, node } from './plain-tree.ts';
import { measurer, pathDataOf, wholeOf } from './shapes.ts';
import { fitting, viewBoxOf } from '../viewport.ts';
import type { Context, Walk } from './walk.ts';
import type { Element } from '../xml.ts';

const SERVERS = /^(linearGradient|radialGradient|pattern)$/;
const SERVER_GEOMETRY =
  /^([xy][12]?|[cf][xy]|f?r|width|height|viewBox|spreadMethod|(gradient|pattern)\w+)$/;
const COPIED = [
  'visibility',
  'fill-opacity',
  'fill-rule',
  'stroke-opacity',
  'stroke-linecap',
  'stroke-linejoin',
  'stroke-miterlimit',
];

function paintServer(walk: Walk, server: Element): string {
  const known = walk.paintServers.get(server);
  if (known) return known;
  const chain = new Set([server]);
  for (const { attributes } of chain) {
    const next = walk.find(attributes.href?.trim());
    if (next && SERVERS.test(next.name)) chain.add(next);
  }
  const geometry = [...chain]
    .toReversed()
    .flatMap(({ attributes }) => Object.entries(attributes))
    .filter(([name]) => SERVER_GEOMETRY.test(name));
  const stops = [...chain]
    .map(({ children }) => children.filter(({ name }) => name === 'stop'))
    .find(({ length }) => length > 0)
    ?.map((stop) => {
      const { values, losses } = walk.contextOf(stop).style;
      walk.warnings.push(...losses.values());
      const { color, 'stop-color': colour, 'stop-opacity': opacity } = values;
      const { offset } = stop.attributes;
      return node('stop', { offset, color, 'stop-color': colour, 'stop-opacity': opacity });
    });
  if (server.name !== 'pattern' && !stops) return 'none';
  // A pattern is only ever warned of, so a stand-in for its content will do.
  const url =
    server.name === 'pattern'
      ? walk.define('pattern', { width: '1', height: '1', patternUnits: 'userSpaceOnUse' }, [
          node('path', { d: 'M0 0h1v1z' }),
        ])
      : walk.define(server.name, Object.fromEntries(geometry), stops ?? []);
  walk.paintServers.set(server, url);
  return url;
}

/** Undefined for the default fill. */
function paintOf(walk: Walk, property: 'fill' | 'stroke', context: Context): string | undefined {
  const { values } = context.style;
  const [first, fallback] = values[property]?.split('\n') ?? [];
  const plain = (value: string): string =>
    value === 'currentColor' ? (values.color ?? value) : value;
  if (first === undefined) return property === 'fill' ? undefined : 'none';
  if (first.startsWith('context-')) {
    if (context.paints) return context.paints[first === 'context-fill' ? 'fill' : 'stroke'];
    // Icons for Firefox's own interface have it, and a page shows nothing.
    walk.warnings.push('its context paint was drawn as ink');
    return 'currentColor';
  }
  if (fallback === undefined) return plain(first);
  const server = walk.definition(first, SERVERS);
  if (!server) return plain(fallback);
  const url = paintServer(walk, server);
  return url === 'none' ? url : `${url} ${plain(fallback)}`;
}

export function paintsOf(walk: Walk, context: Context): Required<Context>['paints'] {
  return { fill: paintOf(walk, 'fill', context), stroke: paintOf(walk, 'stroke', context) };
}

/** A shape as a path that names all its paint, with its markers. */
export function painted(walk: Walk, element: Element, context: Context): Element[] {
  const { style, viewport } = context;
  const { values } = style;
  const written = pathDataOf(element, style, measurer(element, style, viewport));
  walk.countPathData(element, written);
  const d = drawnPart(written);
  if (/\d/.test(written.slice(d.length))) {
    walk.warnings.push(
      `its path data is malformed on line ${walk.lineOf(element)}, at "${written.slice(d.length, d.length + 20).trim()}", ` +
        'and ends there, as in a browser. Mend it or export it again',
    );
  }
  if (!d) return [];
  const isVisible = (values.visibility ?? 'visible') === 'visible';
  if (context.inClip)
    return isVisible ? [node('path', { d, fill: '#fff', 'fill-rule': values['clip-rule'] })] : [];

  const paints = paintsOf(walk, context);
  const lengthOf = (text: string): number => resolved(text, wholeOf('stroke', viewport));
  const width = lengthOf(values['stroke-width'] ?? '1');
  const attributes: Element['attributes'] = { d, ...paints, 'stroke-width': String(width) };
  for (const name of COPIED) attributes[name] = values[name];
  const dashes = values['stroke-dasharray'] ?? 'none';
  if (dashes !== 'none') {
    const declared = Number(element.attributes.pathLength);
    const unit = declared > 0 ? pathLength(parsePathData(d)) / declared : 1;
    const scaled = (text: string): string => String(unit * lengthOf(text));
    attributes['stroke-dasharray'] = dashes.split(' ').map(scaled).join(' ');
    attributes['stroke-dashoffset'] = scaled(values['stroke-dashoffset'] ?? '0');
  }
  if (isVisible && paints.stroke !== 'none' && values['vector-effect'] === 'non-scaling-stroke')
    walk.warnings.push('its non-scaling stroke was scaled with the icon');

  const hasMarkers = isVisible && /^(path|line|poly)/.test(element.name);
  const marks = hasMarkers ? markers(walk, d, width, { ...context, paints }) : [];
  const order = values['paint-order'] ?? 'fill stroke markers';
  if (order.startsWith('fill stroke')) return [node('path', attributes), ...marks];
  return order.split(' ').flatMap((part) => {
    const other = part === 'fill' ? 'stroke' : 'fill';
    return part === 'markers' ? marks : node('path', { ...attributes, [other]: 'none' });
  });
}

function markers(walk: Walk, data: string, strokeWidth: number, context: Context): Element[] {
  const sources = ['start', 'mid', 'end'].map((place) => {
    const source = walk.definition(context.style.values[`marker-${place}`], /^marker$/);
    // A broad selector also matches inside its own marker, which browsers ignore.
    return source && !walk.open.has(source) ? source : undefined;
  });
  if (!sources.some(Boolean)) return [];
  const vertices = verticesOf(data);
  const marks = [vertices.slice(0, 1), vertices.slice(1, -1), vertices.slice(-1)].flatMap(
    (some, place) => {
      const source = sources[place];
      if (!source) return [];
      return some.flatMap((vertex) =>
        walk.inside(source, () => marker(walk, source, vertex, place === 0, strokeWidth, context)),
      );
    },
  );
  return group(marks, { class: 'markers' });
}

function marker(
  walk: Walk,
  source: Element,
  vertex: Vertex,
  isStart: boolean,
  strokeWidth: number,
  { paints }: Context,
): Element[] {
  const { style, viewport } = walk.contextOf(source);
  const { orient = '0', markerUnits } = source.attributes;
  const measure = measurer(source, style, viewport);
  const size = ['markerWidth', 'markerHeight'].map((name) => measure(name, '3') ?? 0);
  if (size.some((side) => side <= 0)) return [];
  const box = viewBoxOf(source);
  const fit = box ? fitting(source, box, size) : IDENTITY;
  const [refX, refY] = ['refX', 'refY'].map((name) => measure(name) ?? 0);
  walk.warnings.push(...style.losses.values());

  const turn = isStart && orient === 'auto-start-reverse' ? 180 : 0;
  const fixed = degrees(orient.trim());
  const angle = orient.startsWith('auto')
    ? vertex.angle + turn
    : typeof fixed === 'string'
      ? Number(fixed)
      : 0;
  const scale = markerUnits === 'userSpaceOnUse' ? 1 : strokeWidth;
  const steps: Matrix[] = [
    translation(vertex.x, vertex.y),
    rotation(angle),
    [scale, 0, 0, scale, 0, 0],
    translation(-fit[0] * refX - fit[4], -fit[3] * refY - fit[5]),
  ];
  const content = moved(
    source.children.flatMap((child) => walk.draw(child, { style, viewport, paints })),
    fit,
  );
  const overflows = /visible|auto/.test(style.values.overflow ?? '');
  const shown = overflows ? content : clippedTo(walk, content, [0, 0, ...size]);
  return moved(shown, steps.reduce(multiply));
}
