import { posix } from 'node:path';
import type { Logger } from 'winston';
import { licenseText } from '../emit/licenses.ts';
import { metadataOf, type IconMetadata } from '../emit/metadata.ts';
import { isEmpty, type CssChoice } from '../emit/plan.ts';
import { EMITTERS, type OutputName } from '../emit/registry.ts';
import type { Format } from '../font/formats.ts';
import { once } from '../once.ts';
import type { Compilation } from './compile.ts';

export interface MakeFontBlob {
  dir: string;
  name: string;
  data: Buffer | string;
}

export interface MakeFontResult {
  prefix: string;
  fontName: string;
  formats: Format[];
  fontFileName: string;
  /** By final name; the same as metadata.json. */
  icons: Record<string, IconMetadata>;
  webfontDir: string;
  generateMinCss: boolean;
  generateSourceMap: boolean;
  /** Null when sources are combined. */
  license: string | null;
  logger: Logger;
  /** These four outputs in memory, whether or not they were written. */
  blobObject: Record<'webfonts' | 'scss' | 'css' | 'licenses', MakeFontBlob[]>;
  writeOutFiles: OutputName[];
  cssChoices: CssChoice[];
  fontWeightDefault: number;
  warnings: string[];
}

/** The costly members are worked out when they are first read. */
export function resultOf({ plan, options, reporter }: Compilation): MakeFontResult {
  const { settings, sources, combined } = plan;
  const blobs = (output: OutputName): MakeFontBlob[] =>
    (isEmpty(plan) ? [] : EMITTERS[output].emit(plan)).map(({ name, data }) => {
      const { dir, base } = posix.parse(posix.join(EMITTERS[output].dir?.(settings) ?? '', name));
      return { dir, name: base, data };
    });
  const icons = once(() => metadataOf(plan));
  const blobObject = once(() => ({
    webfonts: blobs('webfonts'),
    scss: blobs('scss'),
    css: blobs('css'),
    licenses: blobs('licenses'),
  }));
  return {
    prefix: settings.prefix,
    fontName: settings.fontName,
    formats: options.formats,
    fontFileName: settings.fontFileName,
    get icons() {
      return icons();
    },
    webfontDir: settings.webfontDir,
    generateMinCss: settings.generateMinCss,
    generateSourceMap: settings.generateCssMap,
    license: (!combined && sources.length > 0 && licenseText(sources[0])) || null,
    get logger() {
      return reporter.logger();
    },
    get blobObject() {
      return blobObject();
    },
    writeOutFiles: options.writeOutFiles,
    cssChoices: options.cssChoices,
    fontWeightDefault: 400,
    warnings: reporter.warnings,
  };
}
