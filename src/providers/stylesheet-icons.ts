import { parse, type Root, type Rule } from 'postcss';
import { stringValue, unescapeCss } from '../css-content.ts';
import { IconweldError, messageOf } from '../errors.ts';

export function parseStylesheet(css: string, path: string): Root {
  try {
    return parse(css, { from: path, map: false });
  } catch (cause) {
    throw new IconweldError(`Cannot read the stylesheet ${messageOf(cause)}. Use plain CSS.`, {
      cause,
    });
  }
}

/** The text that a rule shows, by `content` or, as Font Awesome 6.7 and later do, by a custom property. */
function contentOf(rule: Rule): string | undefined {
  for (const node of rule.nodes) {
    if (node.type !== 'decl' || !/^(content|--(?!.*(family|font|--)).*)$/.test(node.prop)) continue;
    const text = stringValue(node.value);
    if (text) return text;
  }
  return undefined;
}

/** The text that each class shows. Of `.a.b::before` the last class counts. */
export function classContents(sheet: Root): Map<string, string> {
  const contents = new Map<string, string>();
  sheet.walkRules((rule) => {
    const text = contentOf(rule);
    for (const selector of text ? rule.selectors : []) {
      const [, name, pseudo] =
        /^(?:[\w-]*\.[\w-]+)*?[a-z]*\.((?:\\.|[\w-]|\P{ASCII})+)(?:::?(before|after))?$/u.exec(
          selector,
        ) ?? [];
      if (!name || !text || (pseudo === 'after' && contents.has(name))) continue;
      contents.set(unescapeCss(name), text);
    }
  });
  return contents;
}
