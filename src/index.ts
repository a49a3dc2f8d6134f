export {
  build,
  defineConfig,
  subsetFontFile,
  subsetIconfont,
  subsetIconfont as default,
} from './api/build.ts';
export {
  BiProvider,
  Fa4Provider,
  FaFreeProvider,
  FontProvider,
  IconifyProvider,
  MdiProvider,
  MiProvider,
  MsProvider,
  Provider,
  SvgProvider,
} from './api/providers.ts';
export { ConfigError, IconweldError } from './errors.ts';

export type { PluginOptions } from './core/bundle-options.ts';
export type { Config } from './core/config.ts';
export type { SubsetFontOptions, SubsetFontResult } from './core/font-subset.ts';
export type { ProviderOptions, SubsetOptions } from './core/options.ts';
export type { MakeFontResult } from './core/result.ts';
export type { IconMetadata } from './emit/metadata.ts';
export type { TemplateContext } from './emit/template-context.ts';
export type { Catalogue, Icon, ProviderContext } from './providers/contract.ts';
