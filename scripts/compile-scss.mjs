// Compiles templates/scss once, when the package is built, into pieces that src/emit assembles.
// Loading Sass and clean-css in every build would take longer than the rest of it.
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { decode } from '@jridgewell/sourcemap-codec';
import CleanCSS from 'clean-css';
import { compileString } from 'sass';

const templates = new URL('../templates/scss/', import.meta.url);
const read = (file) => readFileSync(new URL(file, templates), 'utf8').replaceAll('\r\n', '\n');

const NO_CSS = ['_variables.scss', '_functions.scss', '_mixins.scss'];

/** One use of each mixin that generated SCSS includes, with placeholders for its arguments. */
const RULES = {
  base: 'IW_BASE { @include si-font; @include si-unspoken; }',
  glyph: 'IW_SELECTOR { @include si-glyph(IW_CODE); }',
  unhintedGlyph: 'IW_SELECTOR { @include si-glyph(IW_CODE, true); }',
  tone: 'IW_SELECTOR { @include si-tone(IW_CODE, IW_OPACITY, IW_MARGIN); }',
  toneBeforeText: 'IW_SELECTOR { @include si-tone-before-text(IW_CODE, IW_OPACITY, IW_MARGIN); }',
  noTone: 'IW_SELECTOR { content: none; }',
  mirrored: 'IW_SELECTOR { @include si-mirror-in-rtl; }',
  fontFace: "@include si-font-face('IW_FAMILY', IW_WEIGHT, 'IW_SRC', null);",
  rangedFontFace: "@include si-font-face('IW_FAMILY', IW_WEIGHT, 'IW_SRC', 'IW_RANGE');",
  styleClass: "@include si-style-class('IW_STYLE', 'IW_FAMILIES', IW_WEIGHT, IW_RENDERING);",
};

const importer = {
  canonicalize: (url) => new URL(`template:${url.replace('template:', '')}`),
  load: ({ pathname }) => ({
    syntax: 'scss',
    contents:
      read(`${pathname}.scss`) +
      (pathname === '_variables' ? '$si-glyphs: (); $si-families: (); $si-mirrored: ();' : ''),
    sourceMapUrl: new URL(`${pathname}.scss`, templates),
  }),
};

function compile(source) {
  const { css, sourceMap } = compileString(source, { importers: [importer], sourceMap: true });
  const minified = new CleanCSS({ sourceMap: true }).minify(css);
  const faults = [...minified.errors, ...minified.warnings];
  if (faults.length > 0) throw new Error(`clean-css: ${faults.join('; ')}`);
  return { css, sourceMap, minified };
}

/** Cuts a partial's CSS at each selector and declaration, noting where the SCSS has it. */
function compilePartial(name) {
  const { css, sourceMap, minified } = compile(`@use '_${name}';`);
  const lines = css.split('\n');
  const origins = decode(sourceMap.mappings).map(([first]) => {
    if (!first) return [];
    const file = basename(sourceMap.sources[first[1]]);
    return [file, first[2], read(file).split('\n')[first[2]].search(/\S/)];
  });
  const expanded = lines.flatMap((line, index) => {
    const text = `${line.trimStart()}\n`;
    return [[line.slice(0, line.length - text.length + 1)], [text, ...(origins[index] ?? [])]];
  });
  const cuts = decode(minified.sourceMap.toJSON().mappings)[0].filter(
    ([, , line, column]) => column === lines[line].search(/\S/),
  );
  const min = cuts.map(([start, , line], index) => [
    minified.styles.slice(index === 0 ? 0 : start, cuts[index + 1]?.[0]),
    ...(origins[line] ?? []),
  ]);
  const classes = [...new Set(css.match(/(?<=\.IW_PREFIX-)[a-z\d-]+/g))];
  return { expanded: expanded.filter(([text]) => text), min, classes };
}

function compileRule(source) {
  const { css, minified } = compile(`@use '_mixins' as *; ${source}`);
  return { expanded: `${css}\n`, min: minified.styles };
}

export function compileScss() {
  const partials = readdirSync(templates)
    .filter((file) => !NO_CSS.includes(file))
    .map((file) => file.slice(1, -'.scss'.length))
    .toSorted();
  return {
    partials: Object.fromEntries(partials.map((name) => [name, compilePartial(name)])),
    rules: Object.fromEntries(
      Object.entries(RULES).map(([name, rule]) => [name, compileRule(rule)]),
    ),
  };
}
