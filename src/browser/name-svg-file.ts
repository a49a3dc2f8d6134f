import { show } from '../base/options/validate.ts';
import { ConfigError } from '../base/errors/errors.ts';
import { parseSvgPath } from '../providers/svg-files.ts';
import { ownSpelling, safeName } from '../base/text/safe-name.ts';

/** What the command makes of a file's path inside an SVG source, such as `social/arrowDown.svg`. */
export function nameSvgFile(path: string): {
  name: string;
  /** The name with its own letters, where it has any outside ASCII. */
  spelling?: string;
  /** What a name such as `uEA01-home.svg` pins. */
  codePoint?: number;
} {
  if (typeof path !== 'string')
    throw new ConfigError(`nameSvgFile takes a path, such as \`file.name\`, not ${show(path)}.`);
  const { words, codePoint } = parseSvgPath(path);
  const name = safeName(words);
  const spelling = ownSpelling(words);
  // A spelling that lost a sign, as that of `首＃` does, would stand for another icon.
  return {
    name,
    spelling: spelling && safeName(spelling) === name ? spelling : undefined,
    codePoint,
  };
}
