import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as fontkit from 'fontkit';
import { beforeEach, describe, expect, test } from 'vitest';
import { compileScript, parse } from 'vue/compiler-sfc';
import { evaluate, typeErrors } from '../../support/generated-code.ts';
import { make, oddNamesProject } from '../../support/odd-names.ts';
import { read, readJson, write } from '../../support/project.ts';

const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });

beforeEach(oddNamesProject);

test.for([false, true])(
  'ts, json and react compile, catch a misspelt icon and run (vendorClasses: %s)',
  async (vendorClasses) => {
    const { icons } = await make(['ts', 'json', 'react'], { vendorClasses });
    const codePoints = Object.fromEntries(
      Object.entries(icons).map(([name, { unicode }]) => [name, Number.parseInt(unicode, 16)]),
    );
    expect(readJson('out/subset-iconfont.json')).toEqual(codePoints);
    const imports = `import { codePoints, iconClass } from './out/subset-iconfont'; import { Icon } from './out/Icon';`;
    expect(
      typeErrors({
        'app.tsx': `${imports}
        export const good = [codePoints['500px'], iconClass('clock', 'regular'), <Icon name="clock" variant="regular" label="Time" />];
        // @ts-expect-error
        iconClass('clok');
        // @ts-expect-error
        iconClass('500px', 'regular');
        // @ts-expect-error
        <Icon name="clok" />;`,
      }),
    ).toBe('');
    const [regular, solid, home] = vendorClasses
      ? [
          /^(far|fa-regular) fa-clock$/,
          /(fa|fas|fa-solid) fa-clock/.source,
          'translate="no" class="material-icons-two-tone">home',
        ]
      : [/^si si-regular si-clock$/, 'si si-clock', 'class="si si-home">'];
    expect(
      evaluate(`${imports} import { renderToStaticMarkup as html } from 'react-dom/server';
      console.log([JSON.stringify(codePoints), iconClass('clock', 'regular'), html(<Icon name="clock" label="Time" className="big" />), html(<Icon name="home" />)].join('\\n'));`),
    ).toEqual([
      JSON.stringify(codePoints),
      expect.stringMatching(regular),
      expect.stringMatching(`^<i role="img" aria-label="Time" class="${solid} big"></i>$`),
      `<i aria-hidden="true" ${home}</i>`,
    ]);
  },
);

test('the Vue component compiles and renders', async () => {
  await make(['vue']);
  const { content } = compileScript(parse(read('out/Icon.vue')).descriptor, {
    id: 'icon',
    inlineTemplate: true,
  });
  write({ 'Icon.ts': content });
  expect(
    typeErrors({
      'app.ts': `import type { IconName } from './types';\n// @ts-expect-error\nexport const name: IconName = 'clok';`,
      'types.ts': `${parse(read('out/Icon.vue')).descriptor.script.content}\nvoid [iconMarkup, withHelpers];`,
    }),
  ).toBe('');
  expect(
    evaluate(`import Icon from './Icon.ts'; import { h } from 'vue'; import { renderToString } from 'vue/server-renderer';
      for (const props of [{ name: 'clock', variant: 'regular', class: 'big' }, { name: '500px', label: 'Photos' }, { name: '500px', 'aria-label': 'Photos' }]) console.log(await renderToString(h(Icon, props)));`),
  ).toEqual([
    '<i class="si si-regular si-clock big" aria-hidden="true"></i>',
    '<i class="si si-500px" role="img" aria-label="Photos"></i>',
    '<i class="si si-500px" role="img" aria-label="Photos"></i>',
  ]);
});

describe.for([false, true])('native code (merge: %s)', (merge) => {
  /** Each line of code under a comment that names a font has a code point that the font has. */
  function expectInFonts(code, pattern) {
    const sections = code.split(/^(?:\/\/|#) In /m).slice(1);
    const found = sections.flatMap((section) => {
      const font = fontkit.create(readFileSync(`out/webfonts/${section.split('\n')[0]}`));
      return [...section.matchAll(pattern)].map(([, hex]) =>
        font.hasGlyphForCodePoint(Number.parseInt(hex, 16)),
      );
    });
    expect(found).toEqual(Array(13).fill(true));
  }

  test('the C++ header compiles and runs', async () => {
    const { icons } = await make(['cpp'], { merge, codepoints: { class: 0xf0001 } });
    write({
      'main.cpp': `#include <cstdio>\n#include "out/subset_iconfont.h"
        int main() { std::printf("%s|%x|%x|%d", ICON_SI_500PX ICON_SI_CLASS "a", CODEPOINT_SI_C_PLUS_PLUS, ICON_MAX_SI, ICON_MIN_SI <= CODEPOINT_SI_A_B && CODEPOINT_SI_A_B != CODEPOINT_SI_A_B_2); }`,
    });
    run('g++', '-Wall', '-Werror', '-pedantic', 'main.cpp', '-o', 'main');
    expect(run(resolve('main'))).toBe(
      `${String.fromCodePoint(Number.parseInt(icons['500px'].unicode, 16), 0xf0001)}a|${icons['c-plus-plus'].unicode}|f0001|1`,
    );
    expectInFonts(read('out/subset_iconfont.h'), /CODEPOINT_\w+ 0x(\w+)/g);
  });

  test('the Python module runs', async () => {
    const { icons } = await make(['python'], { merge });
    const program = `from out.subset_iconfont import *; import out.subset_iconfont as m
print("%x %x %x %d" % (ord(ICON_500PX), ord(CLASS), CODE_POINTS["clock-regular"], len([n for n in dir(m) if n.isupper()])))`;
    expect(run('python3', '-c', program).trim()).toBe(
      `${icons['500px'].unicode} ${icons.class.unicode} ${icons['clock-regular'].unicode} 14`,
    );
    expectInFonts(read('out/subset_iconfont.py'), /= "\\U(\w+)"/g);
  });

  test('the Dart class has valid, distinct names and declared families', async () => {
    await make(['dart'], { merge });
    const code = read('out/subset_iconfont.dart');
    const assets = new Map(
      [...code.matchAll(/family: (\w+)\n.*\n.*asset: (.*)/g)].map(([, family, path]) => [
        family,
        fontkit.create(readFileSync(`out/${path}`)),
      ]),
    );
    const members = [
      ...code.matchAll(/IconData ([a-z]\w*) = IconData\((\w+), fontFamily: '(\w+)'\)/g),
    ];
    expect(new Set(members.map(([, name]) => name)).size).toBe(13);
    expect(members.map(([, name]) => name)).toEqual(
      expect.arrayContaining(['icon500px', 'classIcon', 'cPlusPlus', 'toStringIcon']),
    );
    expect(
      members.filter(
        ([, , point, family]) => !assets.get(family).hasGlyphForCodePoint(Number(point)),
      ),
    ).toEqual([]);
  });
});
