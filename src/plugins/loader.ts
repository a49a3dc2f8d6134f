import { posix } from 'node:path';
import type { LoaderContext } from 'webpack';
import { buildFontgen } from './bundle/fontgen.ts';
import { safeUrl } from '../base/text/url-escapes.ts';
import { isDirectory } from '../base/disk/paths.ts';
import { recordInputs } from '../base/disk/input-stamps.ts';

type Context = LoaderContext<{ publicPath?: string } & Record<string, unknown>>;

/** For example, `css/icons.css` gives `../`. */
const pathToOutputRoot = (file: string): string =>
  `${posix.relative(posix.dirname(`/${file}`), '/') || '.'}/`;

/** The URL of the output folder, as seen from the CSS. Extracted CSS can use a relative one. */
function publicPathOf({ _compilation: compilation }: Context, given?: string): string {
  const configured = compilation?.outputOptions.publicPath;
  const path =
    given ?? (configured && configured !== 'auto' ? compilation?.getPath(configured) : '');
  if (path && /^(\/|\w+:)/.test(path)) return path.replace(/\/?$/, '/');
  const extractor = compilation?.options.plugins.find((plugin) =>
    /CssExtract/.test(plugin?.constructor.name ?? ''),
  );
  // An extractor with no `filename` option uses webpack's `cssFilename`.
  const { filename = compilation?.outputOptions.cssFilename } =
    (extractor as { options?: { filename?: unknown } } | undefined)?.options ?? {};
  if (given === undefined && extractor && typeof filename === 'string')
    return pathToOutputRoot(filename);
  return path ? path.replace(/\/?$/, '/') : '/';
}

/** A webpack loader for fontgen-loader's `*.font.json` and `*.font.js` files. It returns CSS. */
export default async function loader(this: Context): Promise<string> {
  const { publicPath, ...given } = this.getOptions();
  // Options from a query string are all strings, as in `?embed&types=woff`.
  const flags: Record<string, boolean | undefined> = { '': true, true: true, false: false };
  const overrides = Object.fromEntries(
    Object.entries(given).map(([key, value]) => [
      key,
      typeof value === 'string' ? (flags[value] ?? value) : value,
    ]),
  );
  const [font, stamps] = await recordInputs(() =>
    buildFontgen(this.resourcePath, overrides, {
      watch: (path) =>
        isDirectory(path) ? this.addContextDependency(path) : this.addDependency(path),
      onWarning: (message) => this.emitWarning(new Error(message)),
    }),
  );
  for (const path of stamps.keys()) this.addDependency(path);
  for (const { name, data } of font.files) this.emitFile(name, data);
  const { cssFile } = font;
  if (cssFile)
    this.emitFile(
      cssFile,
      font.css((name) => pathToOutputRoot(cssFile) + name, ''),
    );
  const base = safeUrl(publicPathOf(this, publicPath));
  // The fonts are emitted already, so css-loader must not look for them.
  return font.css((name) => base + name, '/* webpackIgnore: true */ ');
}
