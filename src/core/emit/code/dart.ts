import { posix } from 'node:path';
import { hex } from '../../../base/text/code-points.ts';
import { folderOf } from '../folders.ts';
import { distinctNames } from '../glyph-list.ts';
import { commentText, constantsByFont, moduleName, wordsOf } from './native.ts';
import type { Plan } from '../plan.ts';
import { GENERATED_MARK } from '../../../base/disk/manifest.ts';

/** Dart's reserved words and built-in identifiers, and the members that every class has. */
const RESERVED = new Set(
  (
    'abstract as assert async await break case catch class const continue covariant default deferred do dynamic else enum ' +
    'export extends extension external factory false final finally for function get if implements import in interface is ' +
    'late library mixin new null operator part required rethrow return set static super switch this throw true try typedef ' +
    'var void while with yield hashCode noSuchMethod runtimeType toString'
  ).split(' '),
);

function pascalCase(name: string): string {
  return wordsOf(name)
    .map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase())
    .join('');
}

function memberName(key: string): string {
  const name = pascalCase(key).replace(/^./, (letter) => letter.toLowerCase());
  if (RESERVED.has(name)) return `${name}Icon`;
  return /^\d/.test(name) ? `icon${name}` : name;
}

export function dartClass(plan: Plan): string {
  const { settings } = plan;
  const fonts = [...constantsByFont(plan, memberName, [], '')];
  const className = pascalCase(moduleName(settings.fontFileName)).replace(
    /^(Icons|IconData)$/,
    'App$1',
  );
  // Flutter tells the fonts of a family apart only by weight, so each file gets its own family. The
  // file's hash is dropped to keep the family name stable.
  const families = distinctNames(
    fonts.map(([file]) => pascalCase(moduleName(file.replace(/(\.[\da-f]{10})?\.\w+$/, '')))),
    '',
  );
  return [
    `// ${GENERATED_MARK}.`,
    '// Declare the fonts in pubspec.yaml, under flutter.fonts, with their paths from there:',
    ...fonts.flatMap(([file], index) => [
      `//   - family: ${families[index]}`,
      '//     fonts:',
      `//       - asset: ${commentText(posix.join(folderOf(settings, 'webfonts'), file))}`,
    ]),
    '',
    "import 'package:flutter/widgets.dart';",
    '',
    '@staticIconProvider',
    `class ${className} {`,
    `  ${className}._();`,
    '',
    ...fonts.flatMap(([, constants], index) =>
      constants.map(
        ({ identifier, codePoint, icon }) =>
          `  static const IconData ${identifier} = IconData(0x${hex(codePoint)}, fontFamily: '${families[index]}'${icon.mirrorInRtl ? ', matchTextDirection: true' : ''});`,
      ),
    ),
    '}',
    '',
  ].join('\n');
}
