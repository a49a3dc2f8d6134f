// `iconweld/browser`: makes fonts from SVG texts or from a font's bytes, with no disk and no server.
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
