// Decides whether a plugin builds a font, shrinks the app's fonts, or does both.
import { ConfigError } from '../../base/errors/errors.ts';
import { parseOptions } from '../../base/options/validate.ts';
import { buildOptions } from '../../core/config/options.ts';
import { checkShrinkChoices, shrinkChoices } from '../../shrink/options.ts';
import { configFileNear, pluginOptions, type BundleJob, type PluginOptions } from './options.ts';

export type ShrinkChoices = NonNullable<BundleJob['shrink']>;

export interface Mode {
  /** `if-imported` builds a font only if the app imports its stylesheet. */
  builds: 'always' | 'if-imported' | 'never';
  /** Set if the plugin shrinks the fonts that the bundler emits. */
  shrink?: ShrinkChoices;
  /** Whether an icon font that ships whole gets a warning. */
  warnsOfWholeFonts: boolean;
}

/** Every other option describes a font to build. */
const GENERAL_OPTIONS = new Set([
  'mode',
  'shrink',
  'strict',
  'preload',
  'cache',
  'loggerOptions',
  'LoggerOptions',
]);

/** `canShrink` says whether the bundler lets a plugin change the CSS that it emits. */
export function resolveMode(given: PluginOptions, root: string, canShrink: boolean): Mode {
  const schema = { ...pluginOptions, strict: buildOptions.strict };
  // `shrink` is null for `shrink: false`, and undefined if it is left out.
  const { mode, shrink } = parseOptions(schema, given, 'the plugin');
  if (shrink) checkShrinkChoices(shrink);
  checkAgainstMode(given);
  if (!canShrink && (shrink || mode === 'shrink' || mode === 'both')) {
    const missing = shrink ? 'option "shrink"' : `mode "${mode}"`;
    throw new ConfigError(
      `This bundler has no ${missing}. Run iconweld shrink on the built site instead.`,
    );
  }
  if (!canShrink || mode === 'build' || shrink === null)
    return { builds: 'always', warnsOfWholeFonts: false };

  const choices = shrink ?? parseOptions(shrinkChoices, {}, 'the plugin');
  if (mode === 'shrink') return { builds: 'never', shrink: choices, warnsOfWholeFonts: true };
  if (mode === 'both') return { builds: 'always', shrink: choices, warnsOfWholeFonts: true };
  const describesFont = fontOptionsIn(given).length > 0 || configFileNear(root) !== undefined;
  return describesFont
    ? { builds: 'always', shrink, warnsOfWholeFonts: true }
    : { builds: 'if-imported', shrink: choices, warnsOfWholeFonts: true };
}

function fontOptionsIn(given: PluginOptions): string[] {
  return Object.entries(given)
    .filter(([key, value]) => !GENERAL_OPTIONS.has(key) && value !== undefined)
    .map(([key]) => key);
}

/** Fails if another option contradicts the mode that the user stated. */
function checkAgainstMode(given: PluginOptions): void {
  const { mode, shrink } = given;
  if (mode === 'build' && shrink)
    throw new ConfigError(
      `The plugin has mode: 'build', which shrinks nothing, and the option "shrink". Remove that option, or use mode: 'both'.`,
    );
  if ((mode === 'shrink' || mode === 'both') && shrink === false)
    throw new ConfigError(
      `The plugin has mode: '${mode}' and shrink: false. Remove "shrink", or use mode: 'build'.`,
    );
  const unused = [...fontOptionsIn(given), ...(given.preload ? ['preload'] : [])];
  if (mode !== 'shrink' || unused.length === 0) return;
  const misplaced = unused.find((name) => name in shrinkChoices);
  throw new ConfigError(
    `The plugin has mode: 'shrink', which builds no font, so it cannot use "${unused.join('", "')}". ` +
      (misplaced
        ? `For shrinking, write shrink: { ${misplaced} }. To build a font too, use mode: 'both'.`
        : `Remove that, or use mode: 'both'.`),
  );
}
