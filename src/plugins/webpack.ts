import type { WebpackPluginInstance } from 'webpack';
import type { PluginOptions } from './bundle/options.ts';
import { pluginWith } from './plugin.ts';
import { applyToCompiler } from './webpack-hooks.ts';

export default function iconweld(options?: PluginOptions): WebpackPluginInstance {
  return pluginWith((session) => [
    { webpack: (compiler) => applyToCompiler(session, compiler) },
  ]).webpack(options);
}
