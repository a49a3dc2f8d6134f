// Reads Content Security Policy headers from the config files of servers and hosting services.
import { decodeXML } from 'entities/decode';
import type { NamedText } from '../base/text/source-text.ts';

const SERVER_SETTINGS =
  /(^|\/)(_headers|\.htaccess|Caddyfile|(vercel|firebase|serve)\.json|sites-(available|enabled)\/[^/]+)$|\.(conf|config|config\.json|toml)$/i;
const NAME = /^content-security-policy$/i;

/** A string in any quoting style of TOML, nginx or Apache. */
const QUOTED = String.raw`"""[^]*?"""|'''[^]*?'''|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'`;
/** `Name: value`, `Name "value"`, `Name = "value"` `name="Name" value="value"` and `('Name', "value")`. */
const HEADER = new RegExp(
  String.raw`Content-Security-Policy(?![\w-])["']?(?:\s+value)?[ \t]*[:=,]?(?:[ \t]|\\\r?\n|\s+(?=["']))*(${QUOTED}|[^"\n]*)`,
  'gi',
);
/** nginx's `set $name "value"`. */
const VARIABLE = new RegExp(String.raw`\bset\s+\$(\w+)\s+(${QUOTED})`, 'g');

export function isServerSettings(path: string): boolean {
  return SERVER_SETTINGS.test(path);
}

export function sentPolicies({ path, text }: NamedText): string[] {
  if (!/content-security-policy/i.test(text)) return [];
  const fromJson = /\.json$/i.test(path) && policiesInJson(text);
  if (fromJson) return fromJson;
  const settings = text.replace(/^[ \t]*#.*|<!--[^]*?-->/gm, '');
  const variables = new Map<string, string>();
  const valueOf = (written: string): string =>
    decodeXML(written.replace(/^("""|'''|["'])([^]*)\1$/, '$2').replaceAll('\\', '')).replace(
      /\$\{?(\w+)\}?/g,
      (reference, name: string) => variables.get(name) ?? reference,
    );
  for (const [, name, value] of settings.matchAll(VARIABLE)) variables.set(name, valueOf(value));
  return Array.from(settings.matchAll(HEADER), ([, value]) => valueOf(value));
}

/**
 * Reads `{ "key": "Name", "value": "…" }` or `{ "Name": "…" }`. Returns undefined for invalid JSON.
 */
function policiesInJson(text: string): string[] | undefined {
  const policies: string[] = [];
  try {
    JSON.parse(text, function (this: { key?: unknown }, name: string, value: unknown) {
      if (typeof value === 'string' && NAME.test(name === 'value' ? String(this.key) : name))
        policies.push(value);
      return value;
    });
    return policies;
  } catch {
    return undefined;
  }
}
