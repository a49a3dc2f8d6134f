import { posix } from 'node:path';
import type { Logger } from 'winston';
import type { CssChoice, OutputName } from '../core/emit/choices.ts';
import type { Outcome } from '../core/build.ts';
import { folderOf } from '../core/emit/folders.ts';
import { metadataOf, type IconMetadata } from '../core/emit/metadata.ts';
import { isEmpty, type OutputFile } from '../core/emit/plan.ts';
import { EMITTERS } from '../core/emit/registry.ts';
import type { Format } from '../font/formats.ts';
import { shownPath } from '../base/disk/paths.ts';
import { once } from '../base/timing/compute-once.ts';

interface MakeFontBlob {
  dir: string;
  name: string;
  data: Buffer | string;
}

export interface MakeFontResult {
  prefix: string;
  fontName: string;
  formats: Format[];
  fontFileName: string;
  /** Keyed by each icon's final name, as in metadata.json. */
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

/** Members that are slow to compute are getters, and run when they are first read. */
export function resultOf({ plan, options, facts, delivery, reporter }: Outcome): MakeFontResult {
  const filesOf = (output: OutputName): OutputFile[] => {
    if (plan) {
      const dir = folderOf(plan.settings, output);
      return (isEmpty(plan) ? [] : EMITTERS[output].emit(plan)).map(({ name, data }) => ({
        name: posix.join(dir, name),
        data,
      }));
    }
    return delivery.files
      .filter((file) => file.output === output && !file.ofPackage)
      .map(({ path, data }) => ({
        name: shownPath(delivery.outDir, path),
        data,
      }));
  };
  const blobs = (output: OutputName): MakeFontBlob[] =>
    filesOf(output).map(({ name, data }) => ({
      dir: posix.parse(name).dir,
      name: posix.basename(name),
      data: output === 'webfonts' ? data : String(data),
    }));
  const icons = once(() =>
    plan
      ? metadataOf(plan)
      : (JSON.parse(String(filesOf('metadata')[0].data)) as MakeFontResult['icons']),
  );
  const blobObject = once(() => ({
    webfonts: blobs('webfonts'),
    scss: blobs('scss'),
    css: blobs('css'),
    licenses: blobs('licenses'),
  }));
  return {
    prefix: facts.prefix,
    fontName: facts.fontName,
    formats: options.formats,
    fontFileName: facts.fontFileName,
    get icons() {
      return icons();
    },
    webfontDir: options.webfontDir,
    generateMinCss: options.generateMinCss,
    generateSourceMap: options.generateCssMap,
    license: facts.license,
    get logger() {
      return reporter.logger();
    },
    get blobObject() {
      return blobObject();
    },
    writeOutFiles: options.writeOutFiles,
    cssChoices: options.cssChoices,
    fontWeightDefault: 400,
    warnings: facts.warnings,
  };
}
