export {
  build,
  defineConfig,
  shrinkSite,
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
export { ConfigError, IconweldError } from './base/errors/errors.ts';

export type { PluginOptions } from './plugins/bundle/options.ts';
export type { Config } from './core/config/job-of-config.ts';
export type { ShrinkOptions } from './shrink/options.ts';
export type { ShrinkResult } from './shrink/shrink-folder.ts';
export type { SubsetFontOptions, SubsetFontResult } from './text-font/subset-font-file.ts';
export type { ProviderOptions, SubsetOptions } from './core/config/options.ts';
export type { MakeFontResult } from './api/make-font-result.ts';
export type { IconMetadata } from './core/emit/metadata.ts';
export type { TemplateContext } from './core/emit/template-context.ts';
export type { Catalogue, Icon, ProviderContext } from './providers/contract.ts';
