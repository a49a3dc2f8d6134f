import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { cssString } from '../emit/stylesheets/css-text.ts';
import type { TemplateContext } from '../emit/template-context.ts';
import { ConfigError, messageOf } from '../../base/errors/errors.ts';
import { withSlashes } from '../../base/disk/paths.ts';
import { decodeText } from '../../base/text/encodings.ts';
import type { Job } from '../config/job.ts';
import { show } from '../../base/options/validate.ts';

/** `file` is the name of the file that is being generated. */
export type Template<Context = TemplateContext> = (context: Context, file: string) => string;

const MARKUP_FILE = /\.(x?html?|svg|xml|vue|svelte)$/i;

/** Values are escaped only for markup. Under `strict`, a misspelt field is an error. */
export async function handlebarsTemplate(path: string, strict: boolean): Promise<Template<object>> {
  const handlebars = (await import('handlebars')).default.create();
  handlebars.registerHelper({
    json: (value: unknown) => JSON.stringify(value),
    cssString: (value: unknown) => cssString(String(value)),
  });
  return (context, file) => {
    try {
      return handlebars.compile(decodeText(readFileSync(path)), {
        strict,
        noEscape: !MARKUP_FILE.test(file),
      })(context);
    } catch (cause) {
      throw new ConfigError(`Cannot use the template ${path}: ${messageOf(cause)}`, { cause });
    }
  };
}

function checked(key: string, template: (context: TemplateContext) => unknown): Template {
  return (context) => {
    let text: unknown;
    try {
      text = template(context);
    } catch (cause) {
      throw new ConfigError(`The template "${key}" failed: ${messageOf(cause)}`, { cause });
    }
    if (typeof text === 'string') return text;
    throw new ConfigError(`The template "${key}" gave ${show(text)}. Return a string.`);
  };
}

/** Loads the templates, keyed by the output that each replaces or the file that it makes. */
export async function loadTemplates({ cwd, options, watch }: Job): Promise<Map<string, Template>> {
  const templates = new Map<string, Template>();
  for (const [key, template] of Object.entries(options.templates)) {
    if (typeof template === 'function') {
      templates.set(key, checked(key, template));
      continue;
    }
    const path = resolve(cwd, withSlashes(template));
    watch?.(path);
    templates.set(key, await handlebarsTemplate(path, true));
  }
  return templates;
}
