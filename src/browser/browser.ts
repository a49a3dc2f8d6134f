// `iconweld/browser`. In: SVG texts, or a font's bytes. Out: fonts, with no disk and no server.
export { ConfigError, IconweldError } from '../base/errors/errors.ts';
export { fontFromSvgs } from './font-from-svgs.ts';
export { nameSvgFile } from './name-svg-file.ts';
export { subsetFont } from './subset-font.ts';
export type {
  FontFromSvgsOptions,
  FontFromSvgsResult,
  SubsetFontOptions,
  SubsetFontResult,
} from './types.ts';
