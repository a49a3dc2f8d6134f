import { show } from '../base/options/validate.ts';
import { ConfigError } from '../base/errors/errors.ts';
import { parseSvgPath } from '../providers/svg-files.ts';
import { ownSpelling, safeName } from '../base/text/safe-name.ts';

/**
 * The icon name that the command line gives to a file of an SVG source, such as
 * `social/arrowDown.svg`.
 */
export function nameSvgFile(path: string): {
  name: string;
  /** The name before transliteration, if it has letters outside ASCII. */
  spelling?: string;
  /** The code point that a file name such as `uEA01-home.svg` asks for. */
  codePoint?: number;
} {
  if (typeof path !== 'string')
    throw new ConfigError(`nameSvgFile takes a path, such as \`file.name\`, not ${show(path)}.`);
  const { words, codePoint } = parseSvgPath(path);
  const name = safeName(words);
  const spelling = ownSpelling(words);
  // Drop a spelling that lost a character, as `首＃` loses `＃`: it could name another icon.
  return {
    name,
    spelling: spelling && safeName(spelling) === name ? spelling : undefined,
    codePoint,
  };
}
