// The message for each reason and warning of `shrink`, by code. No other module writes or parses
// these sentences.
import { formatCount, plural } from '../../base/text/figures.ts';

/** Names an option as its user writes it: `--keep` for the command, `shrink: { keep }` for a plugin. */
export type Spelling = (
  option: 'keep' | 'scan' | 'prune' | 'exclude' | 'fetch' | 'out' | 'guard' | 'axes',
) => string;

export const asFlag: Spelling = (name) => `--${name}`;

export const asPluginOption: Spelling = (name) =>
  name === 'fetch' || name === 'out' ? `iconweld shrink --${name}` : `shrink: { ${name} }`;

type Facts<Own = unknown> = Own & { option: Spelling };
type Files = Facts<{ files: string[] }>;

export function someOf(names: string[]): string {
  return names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
}

/** Why a file is left as it is. */
export const REASONS = {
  unused: () => 'No file seems to use it.',
  'only-listed': ({ list }: Facts<{ list: string }>) =>
    `No file seems to use it, except for the long list of icons in ${list}, which needs the whole font.`,
  'no-icon-named': ({ option }: Facts) =>
    `No file names any of its icons. If they come from elsewhere, give them with ${option('keep')} or ${option('scan')}.`,
  'no-gain': ({
    named,
    total,
    list,
    files,
    option,
  }: Facts<{ named: number; total: number; list?: string; files: string[] }>) => {
    const fact = `The site names ${formatCount(named)} of its ${plural(total, 'icon')}, so a subset would be hardly smaller.`;
    const advice = `leave it out with ${option('exclude')}.`;
    if (list) return `${fact} ${list} has a long list of them. If no page shows that, ${advice}`;
    if (files.length === 0) return fact;
    return `${fact} Most are named only in ${someOf(files)}. If no page shows that, ${advice}`;
  },
  'already-cut': () =>
    'It is a subset that iconweld made earlier. To cut it anew, build the site again.',
  missing: ({ by }: Facts<{ by: string }>) => `${by} names it, but the site has no such file.`,
  unreadable: ({ cause }: Facts<{ cause: string }>) => `It cannot be read: ${cause}.`,
  uncuttable: ({ cause }: Facts<{ cause: string }>) => `It cannot be cut: ${cause}.`,
  'not-fetched': ({ cause }: Facts<{ cause: string }>) => `It could not be fetched: ${cause}.`,
  'other-host': ({ option }: Facts) =>
    `It is on another host. ${option('fetch')} serves a subset of its icons from the site.`,
  'forbidden-by-policy': ({ holder, directive }: Facts<{ holder: string; directive: string }>) =>
    `The Content Security Policy in ${holder} would block a copy in the site. Add 'self' to its ${directive}.`,
  'small-data-url': () => 'It is so small that it costs less where it is than as a file.',
  inlined: () =>
    `The bundler was asked to inline it, so there is no file for a missed icon to fall back on. To inline less, let the plugin build a font of just your icons, with the option vendorClasses.`,
  'pinned-by-hash': ({ holder, sheet }: Facts<{ holder: string; sheet: string }>) =>
    `${holder} has a hash of the CSS in ${sheet}, which an edit would break. Shrink before that hash is made.`,
  'rules-gone': ({ sheet, record }: Facts<{ sheet: string; record: string }>) =>
    `The rules that an earlier run took out of ${sheet} cannot be brought back from ${record}, so it stays as that run left it. Its icons all still draw. To cut it anew, build the site again.`,
  'original-gone': ({ font, sheet }: Facts<{ font: string; sheet: string }>) =>
    `${font} is no longer in the site, so ${sheet} stays as an earlier run left it. To cut it anew, put that font back.`,
  'linked-outside': ({ path, option }: Facts<{ path: string }>) =>
    `A link takes ${path} outside the site's folder, where nothing is written. Use ${option('out')} to shrink a copy.`,
  'fixed-by-manifest': ({ manifest, path, option }: Facts<{ manifest: string; path: string }>) =>
    `ASP.NET serves ${path} with the length and hash that ${manifest} gives, and would not serve a subset. Shrink the project's wwwroot before dotnet publish. For a static host, use ${option('out')} to shrink a copy.`,
  'cut-short': ({ path }: Facts<{ path: string }>) => `${path} is cut short.`,
  'in-template': ({ path }: Facts<{ path: string }>) =>
    `It would take an edit to ${path}, which is a program or a template, and those are never edited. Move the icons' CSS to a plain .css file of the site.`,
  'svg-script': () =>
    'This script draws Font Awesome as SVG, so there is no font to cut. Its stylesheet in place of the script would shrink.',
  'kit-script': () =>
    'This script loads its icons from another host, so there is no font here to cut.',
  'css-in-script': () =>
    'It has an icon font in a stylesheet inside the script. Have the bundler write that CSS to a file.',
  'in-packages': ({ by, sheet }: Facts<{ by: string; sheet: string }>) =>
    `Only ${by} names its stylesheet, and node_modules is read only where a page or a stylesheet leads. To have the font cut, add a CSS file to the site that imports ${sheet}.`,
  'no-stylesheet': ({ by }: Facts<{ by: string }>) =>
    `${by} names this icon font, and no stylesheet does. To have it cut, declare it in a CSS file. If its stylesheet is inside a script, have the bundler write that CSS to a file.`,
};

/** Why named slices cannot replace the rules of a set's unused icons. */
export const KEPT_RULES = {
  'two-layers': 'its icons have two layers, and a named slice draws one',
  family: 'the stylesheets do not tell for sure which font draws them',
  offline: 'a service worker holds the stylesheet for use offline, where no slice can be loaded',
  address: 'its font was in a data URL, and a server may send the stylesheet from another address',
  uneditable: 'one of its fonts is declared in a stylesheet that cannot be edited',
  uncuttable: 'one of its fonts cannot be sliced',
};

export function keptRulesLines(
  kept: { file: string; prefix: string; code: keyof typeof KEPT_RULES }[],
): string[] {
  const lines = kept.map(({ prefix, code }) => {
    const alike = kept.filter((other) => other.prefix === prefix && other.code === code);
    const files = [...new Set(alike.map(({ file }) => file))];
    return `The rules of unused ${prefix}* icons stay in ${someOf(files)}, because ${KEPT_RULES[code]}.`;
  });
  return [...new Set(lines)];
}

export const WARNINGS = {
  'unknown-keep': ({ name, hint }: Facts<{ name: string; hint: string }>) =>
    `"${name}" is to be kept, but is no icon of the site's fonts.${hint}`,
  'unknown-class': ({
    name,
    near,
    more,
    file,
    line,
  }: Facts<{ name: string; near: string[]; more: string[]; file: string; line: number }>) =>
    `${file}:${line}: no stylesheet has the icon "${name}".${near.length > 0 ? ` Did you mean "${near.join('" or "')}"?` : ''} If it is no icon, put iconweld-ignore in a comment on that line.${more.length > 0 ? ` The file has ${more.length} more such names, such as "${more.slice(0, 5).join('", "')}". If no page uses it, leave it out of the scan.` : ''}`,
  'fallback-by-address': ({ sheet, font, option }: Facts<{ sheet: string; font: string }>) =>
    `No page links ${sheet}, which has a font in a data URL. The kept icons stay there, and any other comes from ${font}. If a server sends that CSS from another address, it must serve /${font}, or you must name such icons with ${option('keep')}.`,
  'unknown-axis': ({ tag }: Facts<{ tag: string }>) =>
    `No icon font of the site has the axis "${tag}". The case of its letters counts, as in FILL and wght.`,
  'guard-blocked': ({ files }: Files) =>
    `The guard may not run where ${someOf(files)} decides, so a ligature that the subset lacks shows as letters there. A Content Security Policy must allow script-src 'self', or the guard's tag needs its nonce. An SVG or an AMP page takes no script.`,
  'unused-exclude': ({ glob }: Facts<{ glob: string }>) =>
    `"${glob}" is to be left out, but matches no file. Give it from the site's folder, as in "vendor/**".`,
  'excluded-stylesheet': ({ glob }: Facts<{ glob: string }>) =>
    `"${glob}" is to be left out, but matches only stylesheets, whose rules always count. To drop a rule's icon, take the rule out, or leave out the files that name its class.`,
  'unread-file': ({ file, cause }: Facts<{ file: string; cause: string }>) =>
    `${file} was not read, so its icons do not count: ${cause}.`,
  'lost-stylesheets': ({ files }: Files) =>
    `Links to stylesheets lead to no file (${someOf(files)}), so no font there was looked at. Check that the build is complete, and that this is its top folder.`,
  'lists-skipped': ({ files, option }: Files) =>
    `No page seems to load ${someOf(files)}, so the long lists of icons there were not kept. If a picker does load one, give it with ${option('scan')}.`,
  'lists-kept': ({ files, option }: Files) =>
    `The long lists of icons in ${someOf(files)} were all kept, since nothing falls back. If no page shows them, leave those files out with ${option('exclude')}.`,
  'whole-font-named': ({ files, font }: Files & { font: string }) =>
    `${someOf(files)} names ${font}. If it preloads that font, visitors still get all of it: remove that preload.`,
  canvas: ({ files, family, option }: Files & { family: string }) =>
    `${someOf(files)} may draw "${family}" on a canvas, which cannot wait for the whole font. Code points that stand in the site's files are kept. Give those that come from elsewhere with ${option('keep')}.`,
  'stale-cache': ({ files }: Files) =>
    `${someOf(files)} keeps its hashed name, and its font has no fallback. A visitor who cached it from an earlier release may lack a new icon. Cache that file only briefly. With Vite or webpack, use the plugin instead, which cuts before names are hashed.`,
  'icons-changed': ({ files }: Files) =>
    `This run changed the icons of a font with no fallback, and ${someOf(files)} keeps its name. A visitor who has cached that file will lack the newly added icons. Have browsers check it on each visit (Cache-Control: no-cache), or change its URL.`,
  'hashed-by-server': ({ template, sheet }: Facts<{ template: string; sheet: string }>) =>
    `${template} asks the server for an integrity hash, so ${sheet} is left alone: with a new hash at the old URL, browsers would block the copy that they have cached. To have its font cut, link the icons' stylesheet by its name and without integrity.`,
  'lost-record': ({ file, record }: Facts<{ file: string; record: string }>) =>
    `${file} was pruned, and its rules cannot be brought back from ${record}. An icon that was added since will not draw: build the site again.`,
  'edited-programs': ({ files }: Files) =>
    `An earlier release of iconweld edited ${someOf(files)}, and may have broken what a server runs there. Take that out with --undo, and shrink again.`,
  'stale-map': ({ file, cause }: Facts<{ file: string; cause: string }>) =>
    `The source map of ${file} is left as it is, and no longer fits: ${cause}.`,
  'stale-twins': ({ files }: Files) =>
    `Only .gz and .br copies are made again, which leaves ${someOf(files)} out of date. Compress the site after shrinking it.`,
  'precached-whole': ({ font, list }: Facts<{ font: string; list: string }>) =>
    `The service worker's list in ${list} has ${font}, so every visitor still downloads all of it. Leave it out there: ${
      list.endsWith('ngsw.json')
        ? `in ngsw-config.json, add "!/**/${font.split('/').at(-1)}" to the files, or make their group lazy`
        : `with Workbox, add globIgnores: ['**/${font.split('/').at(-1)}', '**/*.iw-slice-*']`
    }, and make the list after shrinking. An icon that the subset lacks then needs the network.`,
  'stale-precache': ({ list, file }: Facts<{ list: string; file: string }>) =>
    `${list} is a service worker's precache list and names ${file}, which has changed. Make the list again after shrinking, or visitors may keep the old file and lack the subsets offline.`,
};
