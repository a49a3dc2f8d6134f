import type { Faces } from './fonts/find-faces.ts';
import type { Survey } from './survey.ts';

const PACKAGE_NAME =
  'font-?awesome[^/]*|bootstrap-icons[^/]*|materialdesignicons[^/]*|material-(icons|symbols)[^/]*|@mdi';
const VENDOR_COPY = new RegExp(
  `(^|/)(${PACKAGE_NAME})(/.*)?\\.(s?css|less|js|json|ya?ml|svg)$`,
  'i',
);
/** The innermost folder of a path that is named after an icon package, in full or for short. */
const PACKAGE_FOLDER = new RegExp(`^(.*/)?(${PACKAGE_NAME}|fa\\d?|mdi)/`, 'i');

/**
 * Returns a test for the scripts, metadata and sources that came with a copied icon package. Its
 * folder is named after the package and holds an icon font. A page, or a script that a page links,
 * may be the site's own wherever it lies.
 */
export function vendorFiles(survey: Survey, { icons }: Faces): (path: string) => boolean {
  const folders = [...new Set(icons.flatMap(({ path }) => PACKAGE_FOLDER.exec(path)?.[0] ?? []))];
  // `fa` is also the folder of a site's Persian pages.
  const hasPages = (folder: string): boolean =>
    [...survey.pages.keys()].some((page) => page.startsWith(folder));
  const packages = folders.filter((folder) => !(/(^|\/)fa\/$/i.test(folder) && hasPages(folder)));
  return (path) =>
    packages.some((folder) => path.startsWith(folder)) &&
    !survey.pages.has(path) &&
    !survey.linkedScripts.has(path);
}

/** Whether a file is a copy of an icon package, which defines icons but does not use them. */
export function isVendorCopy(file: string, text: string): boolean {
  // An app's small fontawesome.js is its own set-up; a large one is the vendor's.
  if (VENDOR_COPY.test(file) && (text.length > 20_000 || /\/(less|scss|svgs?)\//.test(file)))
    return true;
  if (/\.svg$/i.test(file)) return text.includes('<glyph');
  return (
    /\.(s[ac]ss|less|styl)$/i.test(file) && (text.match(/[$@][a-z]+-var-/g)?.length ?? 0) > 200
  );
}

/**
 * An icon's rule from a vendor's stylesheet, as themes bundle them. It is not a use of the icon.
 */
const DEFINITION =
  /\.(?:fa|mdi|bi|mi)-[\w-]+(?:::?before)?\s*\{\s*(?:content|--fa)\s*:[^}]{1,80}\}/g;
const BUNDLED_DEFINITIONS = 300;

export function withoutVendorRules(text: string): string {
  if (
    text.length < 20 * BUNDLED_DEFINITIONS ||
    (text.match(DEFINITION)?.length ?? 0) < BUNDLED_DEFINITIONS
  )
    return text;
  const blank = (rule: string): string => rule.replace(/[^\n]+/g, '');
  return text
    .replace(DEFINITION, blank)
    .replace(/\.(?:fa|mdi|bi|mi)-[\w-]+(?:::?before)?\s*,/g, blank);
}
