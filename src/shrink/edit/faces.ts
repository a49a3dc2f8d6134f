// Writes the faces of a cut font into a site's stylesheet, in the layout of the vendor's face.
import type { Edit } from '../../base/text/edits.ts';
import { fileNameOf, withFileName } from '../../site/addresses.ts';
import type { Descriptor } from '../../site/css/stylesheet.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import { sliceName, subsetName } from '../../site/fonts/subset-name.ts';
import type { Cut } from '../cut/cut.ts';
import type { CutFace } from '../cut/faces.ts';
import { addition } from './additions.ts';
import { inlineSource } from './inline-fonts.ts';
import { replacingSources } from './sources.ts';

export interface Serving {
  /** The stylesheet keeps its URL, so a visitor may have it from a release whose subset is gone. */
  mayGoStale: boolean;
  /** The font was in a data URL, and so its subset is. */
  isInline: boolean;
}

export class FaceWriter {
  private readonly icon: IconFace;
  /** Absent for a font that stays whole, and only gets named slices. */
  private readonly cut: Cut | undefined;
  private readonly serving: Serving;
  private readonly text: string;
  private readonly lastDescriptor: Descriptor;
  private readonly lineEnd: string;

  constructor(icon: IconFace, cut: Cut | undefined, serving: Serving) {
    const { descriptors } = icon.face;
    this.icon = icon;
    this.cut = cut;
    this.serving = serving;
    this.text = icon.sheet.text;
    this.lastDescriptor = descriptors[descriptors.length - 1];
    this.lineEnd = /\r?\n/.exec(this.lastDescriptor.lead)?.[0] ?? '';
  }

  /** Makes the vendor's face the first of `faces`, and adds the others after it. */
  edits([first, ...others]: CutFace[]): Edit[] {
    if (!first) return [];
    if (others.length === 0)
      return replacingSources(this.icon.face.descriptors, this.sourcesOf(first.file));
    const own = first.descriptors.map(([name, value]) => this.declare(name, value));
    if (this.cut?.fallback?.fixedWhole) own.push(this.declare('src', this.sourcesOf('whole')));
    // The vendor's own brace closes the last face.
    const css = [`;${own.join(';')}`, ...others.map((face) => this.unclosed(face))];
    return [addition(this.lastDescriptor.end, css.join(`${this.lineEnd}}${this.lineEnd}`))];
  }

  /** Adds faces after the vendor's, and leaves that as it is. */
  additions(faces: CutFace[]): Edit[] {
    const css = faces.map((face) => `${this.lineEnd}${this.unclosed(face)}${this.lineEnd}}`);
    return faces.length > 0 ? [addition(this.icon.face.end, css.join(''))] : [];
  }

  /** A face's rule without its closing brace. */
  unclosed({ file, descriptors }: CutFace): string {
    const replaced = new Set(['src', 'unicode-range', ...descriptors.map(([name]) => name)]);
    const copied = this.icon.face.descriptors
      .filter(({ name }) => !replaced.has(name))
      .map(({ start, end, lead }) => lead + this.text.slice(start, end));
    const own = [['src', this.sourcesOf(file)], ...descriptors].map(([name, value]) =>
      this.declare(name, value),
    );
    return `@font-face{${[...copied, ...own].join(';')}`;
  }

  private declare(name: string, value: string): string {
    const { lead } = this.lastDescriptor;
    return `${lead}${name}:${lead ? ' ' : ''}${value}`;
  }

  /** An installed font that the vendor tries first stays first. */
  private sourcesOf(file: CutFace['file']): string {
    const { face, url, path } = this.icon;
    // No other font can draw a class's name.
    if (typeof file === 'object' && 'family' in file)
      return this.fileBeside(sliceName(path, file.id));
    const index = face.sources.findIndex((source) => source.url === url);
    const locals = face.sources.slice(0, index).filter((source) => !source.url);
    return [...locals.map(({ written }) => written), ...this.filesOf(file)].join(',');
  }

  /** The whole font is a second source, in case the first is not there. */
  private filesOf(file: CutFace['file']): string[] {
    const { face, url, path } = this.icon;
    const { woff2, fallback } = this.cut as Cut;
    const whole = fallback?.fixedWhole
      ? this.fileBeside(subsetName(path, fallback.fixedWhole))
      : (face.sources.find((source) => source.url === url)?.written ?? '');
    if (file === 'whole') return [whole];
    if (file !== 'subset') return [this.fileBeside(sliceName(path, file.id)), whole];
    const { isInline, mayGoStale } = this.serving;
    // The file after a data URL serves where a policy forbids those, and its name marks the face as ours.
    const subset = (isInline ? inlineSource(woff2) : '') + this.fileBeside(subsetName(path, woff2));
    return mayGoStale ? [subset, whole] : [subset];
  }

  wholeUrl(): string {
    const { url, path } = this.icon;
    const fixedWhole = this.cut?.fallback?.fixedWhole;
    return this.urlBeside(fixedWhole ? subsetName(path, fixedWhole) : fileNameOf(url.url));
  }

  private fileBeside(name: string): string {
    return `${this.urlBeside(name)} format("woff2")`;
  }

  /** The `url()` of a file in the folder of the vendor's font. */
  urlBeside(name: string): string {
    const { start, end } = this.icon.url;
    const written = this.text.slice(start, end).replace(/#.*/s, '').replace(/\?$/, '');
    const quote = /["']/.exec(this.text[start - 1])?.[0] ?? '';
    const escaped = written
      .replace(/\\(?=[ ()'"])/g, '')
      .replace(/[ ()'"]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
    return `url(${quote}${withFileName(escaped, name)}${quote})`;
  }
}
