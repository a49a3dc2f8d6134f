// Each emitter turns a plan into one output's files, as text or bytes. Nothing in this folder
// writes to disk.
import type { OutputName } from './choices.ts';
import { cppHeader } from './code/cpp.ts';
import { emitCss } from './stylesheets/css.ts';
import { dartClass } from './code/dart.ts';
import { emitGallery } from './gallery/gallery.ts';
import { codePointsJson } from './code/json.ts';
import { lessStylesheet } from './stylesheets/less.ts';
import { emitLicenses } from './licenses.ts';
import { emitMetadata } from './metadata.ts';
import { emitModule } from './code/module.ts';
import { moduleName } from './code/native.ts';
import type { OutputFile, Plan } from './plan.ts';
import { pythonModule } from './code/python.ts';
import { reactComponent } from './code/react.ts';
import { emitScss } from './stylesheets/scss.ts';
import { spriteSheet } from './sprite.ts';
import { typeScriptModule } from './code/typescript.ts';
import { vueComponent } from './code/vue.ts';
import { emitWebfonts } from './webfonts.ts';

interface Emitter {
  /** The file that a template replaces and that `paths` can rename. */
  main?(fontFileName: string): string;
  /**
   * Whether the emitter needs no font data, and so can run while the fonts are being compressed.
   */
  early?(plan: Plan): boolean;
  emit(plan: Plan): OutputFile[];
}

function oneFile(main: (fontFileName: string) => string, text: (plan: Plan) => string): Emitter {
  return { main, emit: (plan) => [{ name: main(plan.settings.fontFileName), data: text(plan) }] };
}

const hasFaces = ({ faces }: Plan): boolean => faces.length > 0;

export const EMITTERS: Record<OutputName, Emitter> = {
  webfonts: { emit: emitWebfonts },
  scss: { main: () => 'all.scss', early: hasFaces, emit: emitScss },
  css: { main: () => 'all.css', early: hasFaces, emit: emitCss },
  licenses: { main: () => 'LICENSE', emit: emitLicenses },
  web: { main: () => 'index.html', emit: emitGallery },
  metadata: { main: () => 'metadata.json', early: () => true, emit: emitMetadata },
  ts: oneFile((name) => `${name}.ts`, typeScriptModule),
  json: oneFile((name) => `${name}.json`, codePointsJson),
  react: oneFile(() => 'Icon.tsx', reactComponent),
  vue: oneFile(() => 'Icon.vue', vueComponent),
  module: { emit: emitModule },
  less: oneFile(() => 'all.less', lessStylesheet),
  sprite: oneFile(() => 'sprite.svg', spriteSheet),
  cpp: oneFile((name) => `${moduleName(name)}.h`, cppHeader),
  python: oneFile((name) => `${moduleName(name)}.py`, pythonModule),
  dart: oneFile((name) => `${moduleName(name)}.dart`, dartClass),
};
