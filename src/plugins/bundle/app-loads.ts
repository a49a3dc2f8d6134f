import { loadsIn } from '../../core/scan/loads.ts';
import { SourceText } from '../../base/text/source-text.ts';
import { projectTexts } from '../shrink/project-texts.ts';

/** A bundler reads an `@import` in these without asking its plugins. */
const STYLES = '**/*.{css,scss,sass,less,styl,pcss,html,vue,svelte,astro}';
const SCRIPTS = ['**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,mdx}', '!**/*.d.ts'];

/** The stylesheets that the app's own source imports or links. */
export async function appLoads(
  root: string,
  outDir: string | undefined,
  withScripts: boolean,
): Promise<string[]> {
  const texts = await projectTexts(root, outDir, withScripts ? [STYLES, ...SCRIPTS] : [STYLES]);
  return texts.flatMap(({ path, text }) =>
    loadsIn(new SourceText(path, text)).map(({ url }) => url),
  );
}
