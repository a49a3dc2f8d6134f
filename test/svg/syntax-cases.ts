import { svg } from '../support/svg.ts';

const LINE = 'fill="none" stroke="#000" stroke-width="2"';
const BAR = 'd="M4 4h12v5H4z"';
const DOT = '<circle cx="20" cy="20" r="2"/>';
const SQUARE = '<rect x="3" y="3" width="18" height="18"';
const ROW = [2, 7, 12, 17].map(
  (x) => `<rect id="r${x}" x="${x}" y="2" width="4" height="${x + 2}"/>`,
);
const inRow = (css) =>
  `<style>${css}</style><g class="row">${ROW.join('')}</g><circle cx="3" cy="20" r="2"/>`;
const bar = (attributes) => `<path ${BAR} ${attributes}/>${DOT}`;
const ARROW = '<path d="M0 0l3 1.5L0 3z"';
const sized = (more) =>
  svg(
    '<circle cx="6" cy="6" r="8"/><rect x="50%" width="10%" height="100%"/>',
    `viewBox="0 0 18 12" ${more}`,
  );

/** Each is drawn as Chromium draws it, with no warning. */
export const UNDERSTOOD = {
  nth: inRow('rect:nth-child(2n+1),.row>:last-child{fill:none}'),
  nthOfType: inRow('rect:nth-last-of-type(-n+2),circle:only-of-type{fill:none}'),
  not: inRow('g :not(#r7,[x="12"]){fill:none}rect:hover,rect::before{fill:none}'),
  siblings: inRow('#r7~rect{fill:none}#r12+rect{fill:#000}'),
  specificity: inRow('#r2{fill:#000}.row rect{fill:none}rect{fill:#000}:where(#r7){fill:#000}'),
  media: inRow('@media (prefers-color-scheme:dark){rect{fill:none}}@media screen{#r7{fill:none}}'),
  unusedRules: inRow(
    '@keyframes a{to{opacity:0}}@supports (x:y){.no{fill:none}}.no{filter:blur(2px)}#r7{fill:none}',
  ),
  brokenSheet: inRow('#r2{fill:none;;color}#r7{fill:none};#r12{fill:none}#r17{FILL:NONE'),
  otherSheet: `<style type="text/less">path{fill:none}</style><style media="print">path{fill:none}</style>${bar('')}`,
  invalidStyle: bar(`${LINE} style="fill:nought;stroke-width:-4;stroke-linejoin:arcs"`),
  scopedVariables: `<defs><path id="p" ${BAR} style="fill:var(--f,#000)" stroke="#000"/></defs><use href="#p" style="--f:none"/><use href="#p" y="9"/>`,
  missingVariable: `<g ${LINE}><path ${BAR} fill="#000" style="fill:var(--no)"/></g>`,
  calc: bar('stroke="#000" fill="none" style="stroke-width:calc(1px + 2px)"'),
  ems: `<g font-size="2"><path ${BAR} ${LINE} style="stroke-width:.5em;font-size:300%"/></g>`,
  colours: `${SQUARE} fill="hwb(0 0% 100%)"/><circle cx="12" cy="12" r="5" fill="color-mix(in srgb, #fff, white)"/>`,
  cssPath: `<path ${BAR} style="d:path('M2 2h20L2 22z')"/><circle style="cx:19px;cy:19px;r:3px"/>`,
  cssSizeOfViewport: `${DOT}<svg width="12" height="12" viewBox="0 0 2 2" style="width:20px;height:20px"><path d="M0 0h2L0 2z"/></svg>`,
  cssPlaceOfUse: `<path id="p" ${BAR}/><use href="#p" y="7" style="y:14px"/>`,
  sheetTransform: inRow('.row{transform:translate(10%,2px) scale(.5,80%) skewX(10deg)}'),
  separateTransforms: bar('style="translate:2px 6px;rotate:20deg;scale:.8"'),
  fillBox: bar(
    'style="transform:rotate(90deg);transform-box:fill-box;transform-origin:right bottom"',
  ),
  unitlessCssTransform: bar('style="transform:rotate(30)"'),
  unitsInAttribute: bar('transform="translate(4px,4px) rotate(30deg)"'),
  brokenTransform: bar('transform="translate(4 4) rotate(30 1)"'),
  flip: bar('style="transform:rotateY(180deg);transform-origin:center"'),
  missingClip: bar('clip-path="url(#no)" mask="url(#no)" filter="url(#no)"'),
  hiddenDefinitions: `<g display="none"><clipPath id="c"><circle r="12"/></clipPath></g>${bar('clip-path="url(#c)"')}`,
  hiddenDefs: `<defs display="none"><clipPath id="c"><circle r="12"/></clipPath></defs>${bar('clip-path="url(#c)"')}`,
  clippedClip: `<clipPath id="a"><circle cx="12" cy="12" r="9"/></clipPath><clipPath id="b"><rect width="12" height="24" clip-path="url(#a)"/><circle cx="19" cy="6" r="2"/></clipPath>${SQUARE} clip-path="url(#b)"/>`,
  fallbackPaint: `<linearGradient id="g"/>${bar('fill="url(#g) #000" stroke="url(#no) #000"')}`,
  arcMarkers: `<marker id="m" orient="auto" refY="1.5">${ARROW} fill="context-stroke"/></marker><path ${LINE} d="M4 12a7 7 0 0 1 14 0v5z" style="marker:url(#m)"/>`,
  turningMarker: `<marker id="m" orient="auto" refY="1.5">${ARROW}/></marker><path ${LINE} d="M5 12h14z" style="marker:url(#m)"/>`,
  closedTwice: `<marker id="m" orient="auto" refY="1.5">${ARROW}/></marker><path ${LINE} d="M8 16L12 7l6 9H8zz" style="marker:url(#m)"/>`,
  ownMarker: `<style>path{marker-end:url(#m)}</style><marker id="m">${ARROW}/></marker><path ${LINE} d="M2 8h12"/>`,
  rectLength: `${SQUARE} ${LINE} pathLength="10" stroke-dasharray="3 1"/>`,
  foreign: `<g xmlns="urn:other">${SQUARE}/></g><unknown>${SQUARE}/></unknown>${bar('')}`,
  unseen: `<defs><text>A</text></defs><style>.h{display:none}</style><image class="h" href="a.png"/><g opacity="0"><text>A</text></g>${bar('')}`,
  idleStyles: bar(
    'vector-effect="non-scaling-stroke" style="transform-box:fill-box;font-variation-settings:normal;-inkscape-stroke:none;enable-background:new;mix-blend-mode:normal"',
  ),
  pageStyles: svg(
    bar(''),
    'viewBox="0 0 24 24" width="3ex" height="3ex" style="width:1em;vertical-align:middle;margin:auto;background:none;border:0"',
  ),
  background: svg(bar('fill="#fff"'), 'viewBox="0 0 24 24" style="background:#000 no-repeat"'),
  taller: sized('width="24" height="24" preserveAspectRatio="xMinYMax"'),
  wider: sized('width="48" height="24"'),
  sliced: sized('width="24" height="24" preserveAspectRatio="xMinYMid slice"'),
};

/** Each has something that is not understood, and the words that say so. */
export const WARNED = [
  [bar('style="offset-path:path(\'M0 0h9\')"'), '"offset-path: path'],
  [bar('style="invented-next-year:1"'), '"invented-next-year: 1" is not understood'],
  [bar('style="clip-path:circle(40%)"'), '"clip-path: circle(40%)"'],
  [bar('style="filter:blur(1px)"'), '"filter: blur(1px)"'],
  [bar('stroke="#000" stroke-width="2vw"'), '"stroke-width: 2vw"'],
  [bar('style="stroke-width:calc(1em + 2%)"'), '"stroke-width: calc'],
  [`<polygon points="1 1 9 1 9 9 x"/>${DOT}`, 'malformed points'],
  [bar('fill="context-fill"'), 'context paint'],
  [bar('fill="url(other.svg#a)"'), 'another file'],
  [inRow('g:has(rect){fill:none}'), 'style sheet was ignored'],
  [inRow('@media (min-width:20px){rect{fill:none}}'), 'style sheet was ignored'],
  [inRow('g{rect{fill:none}}'), 'style sheet was ignored'],
  [inRow('@keyframes a{to{opacity:0}}rect{animation:a 1s}'), 'animation was ignored'],
  [svg(DOT, 'viewBox="0 0 24 24" style="border-radius:50%"'), '"border-radius: 50%"'],
  [svg(DOT, 'viewBox="0 0 24 24" style="transform:translateX(2px)"'), 'moved by pixels'],
  [`\n<path d="M2 2h9v9zL5 x 9 9"/>`, 'malformed on line 2'],
];
