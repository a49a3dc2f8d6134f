const VENDOR_COPY =
  /(^|\/)(font-?awesome[^/]*|bootstrap-icons[^/]*|materialdesignicons[^/]*|material-(icons|symbols)[^/]*|@mdi)(\/.*)?\.(s?css|less|js|json|ya?ml|svg)$/i;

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
