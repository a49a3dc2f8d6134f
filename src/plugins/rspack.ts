import type { RspackPluginInstance } from '@rspack/core';
import type { Compiler } from 'webpack';
import type { PluginOptions } from './bundle/options.ts';
import { pluginWith } from './plugin.ts';
import { applyToCompiler } from './webpack-hooks.ts';

export default function iconweld(options?: PluginOptions): RspackPluginInstance {
  return pluginWith((session) => [
    { rspack: (compiler) => applyToCompiler(session, compiler as unknown as Compiler) },
  ]).rspack(options);
}
