import { posix, win32 } from 'node:path';
import * as v from 'valibot';
import {
  CSS_CHOICES,
  DEFAULT_CSS_CHOICES,
  DEFAULT_OUTPUTS,
  OUTPUT_NAMES,
} from '../emit/choices.ts';
import type { TemplateContext } from '../emit/template-context.ts';
import type { placingOptions } from '../../providers/svg-layout.ts';
import { fontOptions, unique } from './font-options.ts';
import { globs, loggerOptions, text, type Input } from '../../base/options/schemas.ts';

const innerPath = v.pipe(
  v.string(),
  v.check(
    (path) => !win32.isAbsolute(path) && !/[\p{Cc}:]|(^|[/\\])\.\.([/\\]|$)/u.test(path),
    'use a path inside the output folder',
  ),
  v.transform((path) => posix.normalize(path.replaceAll('\\', '/')).replace(/\/$/, '')),
);

const output = v.pipe(
  v.picklist([...OUTPUT_NAMES, 'license']),
  v.transform((name) => (name === 'license' ? 'licenses' : name)),
);

/** What a build takes, in the API, the config file and the plugins alike. */
export const buildOptions = {
  ...fontOptions,
  /** The fonts' folder, inside the output folder. */
  webfontDir: v.optional(
    v.pipe(v.string(), v.regex(/^$|\S/, 'it must not be blank'), innerPath),
    'webfonts',
  ),
  generateMinCss: v.optional(v.boolean(), true),
  generateCssMap: v.optional(v.boolean(), true),
  /** Adds `?v=<hash>` to font URLs. */
  addHashInFontUrl: v.optional(v.boolean(), true),
  /** Sorts each source's icons by name. */
  sort: v.optional(v.boolean(), true),
  /** Makes an unknown icon an error. */
  strict: v.optional(v.boolean(), false),
  /** Options for winston. The level is `warn` unless given. */
  loggerOptions: v.optional(loggerOptions),
  /** The same as `loggerOptions`. */
  LoggerOptions: v.optional(loggerOptions),
  /** The outputs to write. */
  writeOutFiles: v.optional(v.pipe(v.array(output), v.transform(unique)), [...DEFAULT_OUTPUTS]),
  /** A Handlebars file or a function, by the output that it replaces or the file that it makes. */
  templates: v.optional(
    v.record(
      v.pipe(
        innerPath,
        v.check(
          (key) => !['webfonts', 'module', '.'].includes(key),
          'name a text output or a file',
        ),
      ),
      v.union(
        [
          text,
          v.custom<(context: TemplateContext) => string>((value) => typeof value === 'function'),
        ],
        'expected the path of a Handlebars file, or a function',
      ),
    ),
    {},
  ),
  /** Another folder for an output, or a path for its main file. */
  paths: v.optional(v.record(v.picklist(OUTPUT_NAMES), text), {}),
  /** The helper classes to include. */
  cssChoices: v.optional(
    v.pipe(
      v.array(v.picklist(CSS_CHOICES)),
      v.transform((chosen) => CSS_CHOICES.filter((choice) => chosen.includes(choice))),
    ),
    [...DEFAULT_CSS_CHOICES],
  ),
  /** The icons that are mirrored in right-to-left text, by final name; `*` stands for any text. */
  mirrorInRtl: v.optional(v.array(v.string())),
  /** Puts the stylesheets' rules into this cascade layer. */
  cssLayer: v.optional(
    v.pipe(
      v.string(),
      v.regex(/^[a-z_][\w-]*(\.[a-z_][\w-]*)*$/i, 'expected the name of a layer, such as "icons"'),
      // A browser would drop the whole layer.
      v.check(
        (name) => !/(^|\.)(initial|inherit|unset|revert|revert-layer)(\.|$)/i.test(name),
        'CSS reserves that word, so choose another name',
      ),
    ),
  ),
  /** The fonts' `font-display`. It is `block` unless given, or with `vendorClasses` the vendor's. */
  fontDisplay: v.optional(v.picklist(['auto', 'block', 'swap', 'fallback', 'optional'])),
  /** Also writes each source by itself under `packages/`. */
  outputPackages: v.optional(v.boolean(), false),
  /** Puts every source and style into one font. */
  merge: v.optional(v.boolean(), false),
  /** A JSON file, to be committed, that keeps names and code points from moving. */
  lockFile: v.optional(text),
  /** Old names that keep working, each with the name that its icon has now. */
  aliases: v.optional(
    v.record(
      v.pipe(
        v.string(),
        v.regex(/^[a-z\d][\w-]*$/i, 'an old name has only ASCII letters, digits, - and _'),
      ),
      text,
    ),
  ),
  /** The most icons in one font file. A page loads only the files it uses. */
  chunkSize: v.optional(
    v.pipe(v.number(), v.integer('expected a whole number'), v.minValue(1, 'expected 1 or more')),
  ),
  /** Puts the fonts into the CSS as data URLs. */
  inline: v.optional(v.boolean(), false),
  /** Puts a hash of its content into each font's file name. */
  hashFileNames: v.optional(v.boolean(), false),
  /** Globs of the files in which to find the icons used. One that starts with `!` leaves files out. */
  scan: v.optional(globs),
  /** A safelist beside `scan`: names as the markup would have them, from whichever source has them. */
  icons: v.optional(v.array(v.string())),
  /** Keeps the vendors' own classes, so that css/all.css stands in for their stylesheets. */
  vendorClasses: v.optional(v.boolean(), false),
  /** With `vendorClasses`: an icon that the scan missed still draws, from a slice or the whole font. */
  fallback: v.optional(v.boolean(), false),
  /** With `fallback`: cuts a large font into slices, so that a missed icon loads only one of them. */
  slices: v.optional(v.boolean(), true),
  /** More elements that get the icon font, beside those with the prefix as a class. */
  baseSelector: v.optional(
    v.pipe(v.string(), v.regex(/^[\w .,:>+~*^$|="'[\]()-]+$/, 'expected a CSS selector in ASCII')),
  ),
  /** Keeps drawn glyphs and compressed fonts under node_modules/.cache/iconweld. */
  cache: v.optional(v.boolean(), true),
};

export const iconNames = v.array(v.string());

/** The options of a build that a source can set for itself. */
export const SOURCE_OVERRIDES = [
  'strict',
  'sort',
  'formats',
  'fontFileName',
  'addHashInFontUrl',
] as const;

/** What every source takes. */
export const sourceOptions = {
  /** The styles to take; all of them unless given. */
  styles: v.optional(v.pipe(v.array(v.string()), v.nonEmpty('name a style, or leave it out'))),
  /** The style that its icons have. Icons of one name and different styles become one icon. */
  asStyle: v.optional(
    v.pipe(
      v.string(),
      v.regex(
        /^[a-z][a-z\d]*(-[a-z\d]+)*$/,
        'it becomes a class, so use a lower-case letter, then such letters, digits or single hyphens',
      ),
    ),
  ),
  /** Names to leave out; `*` stands for any text. */
  exclude: v.optional(iconNames, []),
  /** New names, by the name asked for. */
  rename: v.optional(
    v.union(
      [
        v.record(v.string(), text),
        v.custom<(name: string) => string | undefined>((value) => typeof value === 'function'),
      ],
      'expected an object of new names by old name, or a function',
    ),
  ),
};

export type Parsed<Entries extends v.ObjectEntries> = v.InferOutput<
  v.ObjectSchema<Entries, undefined>
>;

export type SubsetOptions = Input<typeof buildOptions>;
export type ProviderOptions = Omit<SubsetOptions, 'outputPackages' | 'icons'> &
  Input<typeof sourceOptions> &
  Input<typeof placingOptions>;
export type Options = Parsed<typeof buildOptions>;
