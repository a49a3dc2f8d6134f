import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from 'unplugin';
import type { PluginOptions } from './bundle/options.ts';
import { Session } from './bundle/session.ts';

/** The plugin with one bundler's hooks. Each entry brings its own, so that it loads no other's. */
export function pluginWith(
  hooks: (session: Session) => Partial<UnpluginOptions>[],
): UnpluginInstance<PluginOptions | undefined, true> {
  return createUnplugin<PluginOptions | undefined, true>((options = {}) =>
    hooks(new Session(options)).map((own) => ({ name: 'iconweld', ...own })),
  );
}
