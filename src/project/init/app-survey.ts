import { join } from 'node:path';
import { eachScannedFile } from '../../base/disk/scanned-files.ts';
import { isDirectory } from '../../base/disk/paths.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { isVendorCopy, withoutVendorRules } from '../../site/vendor-copies.ts';
import { loadsIn, type Load } from '../../core/scan/loads.ts';
import { SourceText } from '../../base/text/source-text.ts';
import { vendorMarkupIn } from '../../core/scan/vendor-markup.ts';
import { bundlerOf } from './dependencies.ts';

const BUILD_FOLDERS = ['dist', 'build', 'out', 'coverage', '_site', 'target', 'storybook-static'];
/** Other languages keep their packages in these, as Node does in node_modules. */
const PACKAGE_FOLDERS = ['venv', 'vendor/bundle', 'deps', '_build'];

/** How an app's own files load and use icons. */
export interface AppSurvey {
  /** The globs of those files. */
  scan: string[];
  /** The providers whose markup the app uses, such as `fa` for `class="fas fa-bell"`. */
  markup: Set<string>;
  usesOwnPrefix: boolean;
  loads: Load[];
  /** Its `.css` files. */
  stylesheets: string[];
}

export async function surveyApp(cwd: string, outDir: string): Promise<AppSurvey> {
  const ignored = String(readIfExists(join(cwd, '.gitignore')) ?? '')
    .split(/\s+/)
    .map((line) => line.replace(/^\/|\/$/g, ''));
  // With no src folder and no bundler, a committed dist may be all that there is.
  const hasSources = isDirectory(join(cwd, 'src')) || bundlerOf(cwd) !== undefined;
  const leftOut = [
    ...BUILD_FOLDERS.filter((name) => hasSources || ignored.includes(name)),
    ...PACKAGE_FOLDERS.filter((name) => ignored.includes(name)),
  ].filter((name) => isDirectory(join(cwd, name)));
  const app: AppSurvey = {
    scan: ['**/*', ...leftOut.map((name) => `!${name}`)],
    markup: new Set(),
    usesOwnPrefix: false,
    loads: [],
    stylesheets: [],
  };
  const context = { cwd, outDir: join(cwd, outDir), warn() {}, watch() {} };
  await eachScannedFile(app.scan, context, (file, text) => {
    if (/\.css$/i.test(file)) app.stylesheets.push(file);
    if (/(^|\/)((README|CHANGELOG)[^/]*|(package|bower|composer)\.json)$/i.test(file)) return;
    if (isVendorCopy(file, text)) return;
    for (const [id] of vendorMarkupIn(withoutVendorRules(text))) app.markup.add(id);
    app.usesOwnPrefix ||= /\bsi +si-/.test(text);
    for (const load of loadsIn(new SourceText(file, text))) app.loads.push(load);
  });
  return app;
}
