import { posix } from 'node:path';
import type { Plugin } from 'rollup';
import type { PluginOptions } from './bundle/options.ts';
import { STYLESHEET } from './bundle/bundle.ts';
import { encodePath } from '../base/text/url-escapes.ts';
import { contentHash } from '../base/text/content-hash.ts';
import { pluginWith } from './plugin.ts';
import type { Session } from './bundle/session.ts';

/** The id has no extension, so that CSS plugins leave it alone. */
const MODULE_ID = '\0iconweld';

/** Rollup does not handle CSS, so the import becomes a script that links the stylesheet. */
function hooks(session: Session): Partial<Plugin> {
  let emitted: { sheet: string; fonts: [name: string, reference: string][] } | undefined;
  return {
    async buildStart() {
      session.configure('.');
      emitted = undefined;
      try {
        await session.build();
      } finally {
        for (const path of Object.values(session.dependencies).flat()) this.addWatchFile(path);
      }
    },
    resolveId: {
      order: 'pre',
      handler: (id) =>
        session.isStylesheet(id) ? { id: MODULE_ID, moduleSideEffects: true } : undefined,
    },
    load(id) {
      if (id !== MODULE_ID) return undefined;
      const { css, fallbacks = [] } = session.bundle;
      const fonts = [...session.bundle.fonts.flat(), ...fallbacks];
      // The fonts' names are not known yet, and the stylesheet's hash must change with them.
      const source = css + contentHash(Buffer.concat(fonts.map(({ data }) => data)));
      emitted = {
        sheet: this.emitFile({ type: 'asset', name: STYLESHEET, source }),
        fonts: fonts.map(({ name, data }) => [
          name,
          this.emitFile({ type: 'asset', name, source: data }),
        ]),
      };
      return `const href = import.meta.ROLLUP_FILE_URL_${emitted.sheet};
if (typeof document !== 'undefined') document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href }));
export default href;`;
    },
    generateBundle(_, files) {
      const sheet = emitted && files[this.getFileName(emitted.sheet)];
      if (!emitted || sheet?.type !== 'asset') return;
      const urls = new Map(
        emitted.fonts.map(([name, reference]) => [
          encodePath(name),
          encodePath(posix.relative(posix.dirname(sheet.fileName), this.getFileName(reference))),
        ]),
      );
      sheet.source = session.bundle.css.replace(
        /(?<=url\("\.\/)[^"?#]+/g,
        (name) => urls.get(name) ?? name,
      );
    },
  };
}

export default function iconweld(options?: PluginOptions): Plugin {
  return [pluginWith((session) => [{ rollup: hooks(session) }]).rollup(options)].flat(2)[0];
}
