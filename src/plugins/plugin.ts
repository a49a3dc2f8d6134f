import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from 'unplugin';
import type { PluginOptions } from './bundle/options.ts';
import { Session } from './bundle/session.ts';

/** Makes the plugin from one bundler's hooks. Each entry point passes its own, so it loads no other bundler's code. */
export function pluginWith(
  hooks: (session: Session) => Partial<UnpluginOptions>[],
): UnpluginInstance<PluginOptions | undefined, true> {
  return createUnplugin<PluginOptions | undefined, true>((options = {}) =>
    hooks(new Session(options)).map((own) => ({ name: 'iconweld', ...own })),
  );
}
