import { basename, parse } from 'node:path';
import { ConfigError } from '../base/errors/errors.ts';
import { shownPath } from '../base/disk/paths.ts';
import { numbered, safeName } from '../base/text/safe-name.ts';
import { descriptorOf } from '../site/css/stylesheet.ts';
import type { IconFace } from '../site/fonts/find-faces.ts';
import type { IconFont } from '../site/fonts/icon-font.ts';
import { isOneCharacter } from '../base/text/code-points.ts';
import type { Catalogue, Icon, ProviderContext } from './contract.ts';
import { provenanceOf } from './provenance.ts';
import { surveyFiles, type DiskSurvey } from './stylesheet-files.ts';

type Context = Pick<ProviderContext, 'cwd' | 'watch'>;

/**
 * Rejects a stylesheet with a relative URL outside `@font-face`, which would break in the output
 * folder.
 */
function checkUrls({ survey, files }: DiskSurvey, cwd: string): void {
  for (const { path, css } of survey.sheets) {
    const relativeUrl = css
      .urls()
      .find(
        ({ url, start }) =>
          !/^([a-z][\w+.-]*:|[/#]|$)/i.test(url) &&
          !css.faces.some((face) => start > face.start && start < face.end),
      );
    if (relativeUrl)
      throw new ConfigError(
        `${shownPath(cwd, files.get(path) ?? path)} also loads ${relativeUrl.url}, so no other stylesheet can stand in for it. Cut its font where it is, with: npx iconweld shrink DIR`,
      );
  }
}

/** The classes that select exactly one font by family and weight, each with that font's style. */
function styleClassesOf(
  { survey: { sets }, faces }: DiskSurvey,
  styles: Map<IconFont, string>,
): Record<string, string> {
  const weightOf = ({ face }: IconFace): number =>
    Number(descriptorOf(face, 'font-weight')?.value) || 400;
  return Object.fromEntries(
    sets.all.settings.flatMap(({ selector: { needs }, families, weights }) => {
      const [style, ...others] = new Set(
        faces.icons
          .filter(({ face }) => families.includes(face.family))
          .filter((face) => weights.length === 0 || weights.includes(weightOf(face)))
          .map(({ font }) => styles.get(font)),
      );
      const isPlain = needs.length === 1 && !sets.setOf(needs[0]);
      return style && others.length === 0 && isPlain ? [[needs[0], style]] : [];
    }),
  );
}

/** Builds a catalogue from the icon rules of any stylesheets. Each font file becomes a style. */
export async function catalogueOf(stylesheets: string[], context: Context): Promise<Catalogue> {
  const found = await surveyFiles(stylesheets);
  const { faces, files } = found;
  const { sets } = found.survey;
  const shown = stylesheets.map((file) => shownPath(context.cwd, file)).join(', ');
  for (const file of files.values()) context.watch(file);
  if (faces.icons.length === 0)
    throw new ConfigError(
      `No @font-face of ${shown} leads to an icon font on disk. Name the stylesheet that has it in "stylesheets" too, and keep its WOFF2, WOFF or TTF file.`,
    );
  checkUrls(found, context.cwd);

  const styles = new Map<IconFont, string>();
  const fontFiles = new Map<string, string>();
  const fonts = new Set(faces.icons.map(({ font }) => font));
  for (const { font, path } of faces.icons) {
    if (styles.has(font)) continue;
    const stem = fonts.size === 1 ? 'normal' : safeName(parse(path).name);
    const style = numbered(stem, (name) => fontFiles.has(name));
    styles.set(font, style);
    fontFiles.set(style, files.get(path) as string);
  }
  const [[start = '', set] = []] = [...sets.byPrefix].toSorted(
    ([, a], [, b]) => b.classes.size - a.classes.size,
  );
  const prefix = /^[a-z]\w*$/i.test(start) ? start : 'icon';
  const texts = new Map<string, string>();
  for (const { text, selector } of sets.all.shown) {
    const name = selector.key?.slice(prefix.length + 1) ?? '';
    if (selector.key === `${prefix}-${name}` && set?.classes.has(selector.key) && !texts.has(name))
      texts.set(name, text);
  }
  const ligatures = texts.size === 0 && [...fonts].some((font) => font.ligatures.size > 0);
  for (const font of ligatures ? fonts : [])
    for (const text of font.ligatures) texts.set(text.replaceAll('_', '-'), text);

  const [{ face }] = faces.icons;
  const fontName = descriptorOf(face, 'font-family')?.value.replaceAll(/["']/g, '') ?? '';
  const fileOf = (style: string): string => fontFiles.get(style) as string;
  return {
    prefix,
    fontName,
    fontFileName: safeName(fontName || basename(stylesheets[0])).toLowerCase(),
    ...provenanceOf(stylesheets[0], shown),
    styles: [...fontFiles.keys()],
    vendor: {
      stylesheets,
      styleClasses: styleClassesOf(found, styles),
      ligatures,
      isInferred: true,
    },
    names: () => [...texts.keys()],
    originalFile: fileOf,
    find(name): Icon | undefined {
      const text = texts.get(name) ?? '';
      const codePoint = isOneCharacter(text) ? text.codePointAt(0) : undefined;
      const own = [...styles].flatMap(([font, style]) =>
        (codePoint ? font.inked.includes(codePoint) : font.ligatures.has(text)) ? style : [],
      );
      if (own.length === 0) return undefined;
      return { name, styles: own, codePoint, glyph: (style) => ({ font: fileOf(style), text }) };
    },
  };
}
