import { once } from '../../../base/timing/compute-once.ts';
import { compiledScss, fill, type Form, type Piece } from './compiled-scss.ts';
import { encodePath } from '../../../base/text/url-escapes.ts';
import { urlBetween } from '../folders.ts';
import { familyList, textRendering } from './font-faces.ts';
import type { OutputFile, Plan, Settings } from '../plan.ts';
import { emitScss, headOf } from './scss.ts';
import { sheetsOf, type Sheet } from './sheets.ts';
import { SourceMap } from './source-map.ts';
import { each, joined, TextBuffer } from '../text-buffer.ts';

export function emitCss(plan: Plan): OutputFile[] {
  const { generateMinCss, generateCssMap, writeOutFiles } = plan.settings;
  const scss = once(() => new Map(emitScss(plan).map(({ name, data }) => [name, data])));
  const contentOf = writeOutFiles.includes('scss')
    ? undefined
    : (file: string) => scss().get(file)?.toString();
  const forms: Form[] = generateMinCss ? ['expanded', 'min'] : ['expanded'];
  const sheets = sheetsOf(plan).filter(({ name }) => !name.startsWith('_'));
  return forms.flatMap((form) =>
    sheets.flatMap((sheet) => {
      const name = `${sheet.name}${form === 'min' ? '.min' : ''}.css`;
      const css = new TextBuffer();
      const map = generateCssMap ? new SourceMap() : undefined;
      for (const piece of piecesOf(plan, sheet, form)) {
        css.add(piece[0]);
        map?.add(piece);
      }
      if (!map) return [{ name, data: css.toBuffer() }];
      css.add(`\n/*# sourceMappingURL=${encodePath(name)}.map */\n`);
      return [
        { name, data: css.toBuffer() },
        {
          name: `${name}.map`,
          data: map.toBuffer(name, urlBetween(plan.settings, 'css', 'scss'), contentOf),
        },
      ];
    }),
  );
}

/**
 * The complete stylesheet as one string, for a page or bundler that has its own URL for the fonts.
 */
export function wholeStylesheet(
  plan: Plan,
  settings: Partial<Settings>,
  form: Form = 'min',
): string {
  const moved = { ...plan, settings: { ...plan.settings, ...settings } };
  return joined(each(piecesOf(moved, sheetsOf(moved)[0], form), ([text]) => text)).toString();
}

/**
 * Assembles precompiled pieces into the CSS that Sass, and then clean-css, would produce for a
 * sheet.
 */
function* piecesOf(plan: Plan, sheet: Sheet, form: Form): Generator<Piece> {
  const { cssLayer } = plan.settings;
  const isMin = form === 'min';
  if (sheet.banner && !isMin) yield [`${sheet.banner}\n`, `${sheet.name}.scss`, 0, 0];
  if (cssLayer) yield [isMin ? `@layer ${cssLayer}{` : `@layer ${cssLayer} {\n`];
  yield* rulePieces(plan, sheet, form);
  if (cssLayer) yield [isMin ? '}' : '}\n'];
}

function* rulePieces(plan: Plan, sheet: Sheet, form: Form): Generator<Piece> {
  const { prefix } = plan.settings;
  const { partials, rules } = compiledScss();
  const values = {
    PREFIX: prefix,
    FAMILIES: familyList(plan),
    RENDERING: textRendering(plan),
    STYLES: plan.styles.join(form === 'min' ? `,.${prefix}-` : `, .${prefix}-`),
  };
  const file = `${sheet.name}.scss`;
  const gap = form === 'min' ? '' : '\n';
  for (const part of sheet.forwards) {
    if (typeof part !== 'string') {
      yield* rulePieces(plan, part, form);
      continue;
    }
    for (const [text, ...origin] of partials[part][form]) yield [fill(text, values), ...origin];
    yield [gap];
  }
  let line = headOf(sheet).length;
  for (const { kind, values: written } of sheet.rules?.() ?? []) {
    const isList = form === 'min' && written.SELECTOR?.includes(', ');
    const own = isList ? { ...written, SELECTOR: written.SELECTOR.replaceAll(', ', ',') } : written;
    yield [fill((typeof kind === 'string' ? rules[kind] : kind)[form], own) + gap, file, line++, 0];
  }
}
