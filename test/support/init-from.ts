import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { expect } from 'vitest';
import { iconweld, read } from './project.ts';

/** Gives what `init` listed, and the glyph that the built stylesheet draws for a class. */
export function move(file, status = 0) {
  const init = iconweld('init', '--from', file, '--out', 'out');
  expect(init.status, init.stderr).toBe(status);
  const build = iconweld('build', '--json', '--formats', 'ttf');
  expect(JSON.parse(build.stdout).warnings, build.stderr).toEqual([]);
  const css = read('out/css/all.css');
  const bytes = readFileSync(`out/css/${/url\("([^?]+)/.exec(css)[1]}`);
  const font = fontkit.create(bytes);
  const plain = fontkit.create(bytes);
  // fontkit gives no outlines of a colour font.
  delete plain.directory.tables.COLR;
  const glyph = (name) => {
    const [, code] = new RegExp(String.raw`\.${name}::before[^{]*\{\s*content: "\\(\w+)`).exec(css);
    const { id, advanceWidth, path } = plain.glyphForCodePoint(parseInt(code, 16));
    expect(id).not.toBe(0);
    const { minX, maxX } = path.bbox;
    const ink = path.commands.length > 0 ? (maxX - minX) / font.unitsPerEm : 0;
    return { code, width: advanceWidth / font.unitsPerEm, ink, path: path.toSVG() };
  };
  return { notes: init.stderr, glyph, font, css };
}
