import { ensure, once } from '../once.ts';
import { compiledScss, fill, type Form, type Piece } from './compiled-scss.ts';
import { encodePath } from './css-text.ts';
import { familyList, textRendering } from './font-faces.ts';
import type { OutputFile, Plan, Settings } from './plan.ts';
import { emitScss, headOf } from './scss.ts';
import { sheetsOf, type Rule, type Sheet } from './sheets.ts';
import { sourceMap } from './source-map.ts';

export function emitCss(plan: Plan): OutputFile[] {
  const { generateMinCss, generateCssMap, writeOutFiles } = plan.settings;
  const scss = once(() => new Map(emitScss(plan).map(({ name, data }) => [name, String(data)])));
  const contentOf = writeOutFiles.includes('scss') ? undefined : (file: string) => scss().get(file);
  const forms: Form[] = generateMinCss ? ['expanded', 'min'] : ['expanded'];
  return forms.flatMap((form) => {
    const assemble = assembler(plan, form);
    const sheets = sheetsOf(plan).filter(({ name }) => !name.startsWith('_'));
    return sheets.flatMap((sheet) => {
      const name = `${sheet.name}${form === 'min' ? '.min' : ''}.css`;
      const pieces = assemble(sheet);
      const css = textOf(pieces);
      if (!generateCssMap) return [{ name, data: css }];
      return [
        { name, data: `${css}\n/*# sourceMappingURL=${encodePath(name)}.map */\n` },
        { name: `${name}.map`, data: sourceMap(name, pieces, contentOf) },
      ];
    });
  });
}

/** The whole stylesheet, minified, for a page or a bundler that finds the fonts its own way. */
export function wholeStylesheet(plan: Plan, settings: Partial<Settings>): string {
  const moved = { ...plan, settings: { ...plan.settings, ...settings } };
  return textOf(assembler(moved, 'min')(sheetsOf(moved)[0]));
}

function textOf(pieces: Piece[]): string {
  return pieces.map(([text]) => text).join('');
}

/** Gives what Sass (and then clean-css) would make of a sheet, from the pieces compiled earlier. */
function assembler(plan: Plan, form: Form): (sheet: Sheet) => Piece[] {
  const { prefix } = plan.settings;
  const { partials, rules } = compiledScss();
  const values = {
    PREFIX: prefix,
    FAMILIES: familyList(plan),
    RENDERING: textRendering(plan),
    STYLES: plan.styles.join(form === 'min' ? `,.${prefix}-` : `, .${prefix}-`),
  };
  const gap = form === 'min' ? '' : '\n';
  const ruleTexts = new Map<Rule, string>();

  const assemble = (sheet: Sheet): Piece[] => {
    const file = `${sheet.name}.scss`;
    const firstLine = headOf(sheet).length;
    const banner: Piece[] =
      sheet.banner && form === 'expanded' ? [[`${sheet.banner}\n`, file, 0, 0]] : [];
    const forwarded = sheet.forwards.map((part): Piece[] =>
      typeof part === 'string'
        ? [
            ...partials[part][form].map(([text, ...origin]): Piece => [
              fill(text, values),
              ...origin,
            ]),
            [gap],
          ]
        : assemble(part),
    );
    const own = sheet.rules.map((rule, index): Piece => {
      const text = ensure(
        ruleTexts,
        rule,
        () =>
          fill((typeof rule.kind === 'string' ? rules[rule.kind] : rule.kind)[form], rule.values) +
          gap,
      );
      return [text, file, firstLine + index, 0];
    });
    return banner.concat(...forwarded, own);
  };
  return assemble;
}
