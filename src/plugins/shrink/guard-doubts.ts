// A page that does not run the guard is no worse off for it. So it is off only where the plugin can add no script.
import type { NamedText } from '../../base/text/source-text.ts';
import type { Session } from '../bundle/session.ts';

/** Why the plugin adds no script. */
export const DOUBTS = {
  astro: "Astro's pages may have no script",
  library: 'a library does not decide what its pages load',
  'css-entry': 'every entry is a stylesheet',
};

/** `sure` where the plugin adds the script, and `server` for a build that no browser loads. */
export type GuardShipping = 'sure' | 'server' | keyof typeof DOUBTS;

const CODE_PATH = /\.([cm]?[jt]sx?|vue|svelte|astro|html)$/;
const IMPORT = /^(?!\s*(\/\/|\*|<!--)).*\b(import|require)[\s(]*["']iconweld\/guard["']/m;
/** An Astro file's first part runs only on the server. */
const FRONT_MATTER = /^\s*---[^]*?^---/m;

/** A project that imports the guard sees to it by itself. */
export function shippingIn(sources: NamedText[], given: GuardShipping): GuardShipping {
  if (given === 'server' || given === 'sure') return given;
  const code = sources.filter(({ path }) => CODE_PATH.test(path));
  const imports = ({ path, text }: NamedText): boolean =>
    text.includes('iconweld/guard') &&
    IMPORT.test(path.endsWith('.astro') ? text.replace(FRONT_MATTER, '') : text);
  return code.some(imports) ? 'sure' : given;
}

/** A script can read a stylesheet of another origin only if its link asks for CORS. */
export function warnOfOtherOrigin(session: Session, publicPath = ''): void {
  if (/^(https?:)?\/\//i.test(publicPath))
    session.warn(
      `The guard must read the icons' stylesheet, which comes from ${publicPath}. If your pages have another origin, give its <link> the attribute crossorigin and serve it with Access-Control-Allow-Origin. Otherwise a ligature that the build did not see shows as letters.`,
    );
}
