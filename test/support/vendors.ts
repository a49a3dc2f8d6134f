import { BiProvider, Fa4Provider, FaFreeProvider, MdiProvider, MiProvider } from 'iconweld';
import { installed } from './project.ts';

const fontAwesome = (dir) => ({
  Provider: FaFreeProvider,
  options: { packageDir: installed(dir) },
  css: installed(`${dir}/css/all.css`),
  markup: (name, style) => `<i class="fa${style[0]} fa-${name}"></i>`,
});

/** Each package with its own stylesheet, and the markup that its documentation gives. */
export const VENDORS = {
  fa5: fontAwesome('fa5'),
  fa6: fontAwesome('fa6'),
  fa7: fontAwesome('@fortawesome/fontawesome-free'),
  fa4: {
    Provider: Fa4Provider,
    css: installed('font-awesome/css/font-awesome.css'),
    markup: (name) => `<i class="fa fa-${name}"></i>`,
  },
  mdi: {
    Provider: MdiProvider,
    css: installed('@mdi/font/css/materialdesignicons.css'),
    markup: (name) => `<i class="mdi mdi-${name}"></i>`,
  },
  bi: {
    Provider: BiProvider,
    css: installed('bootstrap-icons/font/bootstrap-icons.css'),
    markup: (name) => `<i class="bi bi-${name}"></i>`,
  },
  mi: {
    Provider: MiProvider,
    css: installed('material-icons/iconfont/material-icons.css'),
    markup: (name, style) =>
      `<span class="material-icons${style === 'filled' ? '' : `-${style}`}">${name.replaceAll('-', '_')}</span>`,
  },
};

export async function namesOf(provider) {
  return (
    await provider.open({
      cwd: process.cwd(),
      warn() {},
      watch() {},
      cached: (_, compute) => compute(),
    })
  ).names();
}
