// A ligature font may count on the guard only where its script is sure to run.
import type { NamedText } from '../../base/text/source-text.ts';

/** Why a page might lack the script. */
export const DOUBTS = {
  astro: "Astro's pages may have no script",
  library: 'a library does not decide what its pages load',
  'css-entry': 'a page may link a stylesheet that is an entry of its own, and no script',
  'no-scripts': 'the app turns scripts off for some pages',
};

/** `sure` where the plugin adds the script, and `server` for a build that no browser loads. */
export type GuardShipping = 'sure' | 'server' | keyof typeof DOUBTS;

const CODE_PATH = /\.([cm]?[jt]sx?|vue|svelte|astro|html)$/;
const IMPORT = /^(?!\s*(\/\/|\*|<!--)).*\b(import|require)[\s(]*["']iconweld\/guard["']/m;
/** An Astro file's first part runs only on the server. */
const FRONT_MATTER = /^\s*---[^]*?^---/m;
/** As SvelteKit and Nuxt spell it. */
const NO_SCRIPTS = /\bconst csr\b[^=\n]*=(?!\s*true\b)|\b(noScripts|experimentalNoScripts):/;

/** A project that imports the guard sees to it by itself. */
export function shippingIn(sources: NamedText[], given: GuardShipping): GuardShipping {
  if (given === 'server') return given;
  const code = sources.filter(({ path }) => CODE_PATH.test(path));
  const imports = ({ path, text }: NamedText): boolean =>
    text.includes('iconweld/guard') &&
    IMPORT.test(path.endsWith('.astro') ? text.replace(FRONT_MATTER, '') : text);
  if (code.some(imports)) return 'sure';
  return given === 'sure' && code.some(({ text }) => NO_SCRIPTS.test(text)) ? 'no-scripts' : given;
}
