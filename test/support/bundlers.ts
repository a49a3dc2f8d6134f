// Runs each bundler, with its plugin, on the current project. The output goes to `dist`.
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { rspack } from '@rspack/core';
import * as esbuild from 'esbuild';
import esbuildPlugin from 'iconweld/esbuild';
import rollupPlugin from 'iconweld/rollup';
import rspackPlugin from 'iconweld/rspack';
import vitePlugin from 'iconweld/vite';
import webpackPlugin from 'iconweld/webpack';
import MiniCssExtractPlugin from 'mini-css-extract-plugin';
import { rollup } from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';
import { installed } from './project.ts';

export const ALL_BUNDLERS = ['vite', 'webpack', 'rspack', 'esbuild', 'rollup'];

const CSS_LOADERS = [MiniCssExtractPlugin.loader, installed('css-loader')];

/** The rule of webpack that hands a `.font.json` or `.font.js` file to our loader. */
export const fontLoaderRule = (loader = 'iconweld/loader') => ({
  test: /\.font\.js(on)?$/,
  type: 'javascript/auto',
  use: [...CSS_LOADERS, loader],
});

/** A compiler of webpack or Rspack that has these plugins alone. */
export function compilerWith(name, plugins, settings = {}) {
  const { entry = 'main.js', base, css = '[name].css', rules = [], output, ...config } = settings;
  const extractsCss = name === 'webpack' && !config.experiments?.css;
  const cssRule = extractsCss ? { use: CSS_LOADERS } : { type: 'css' };
  return { webpack, rspack }[name]({
    mode: 'production',
    devtool: false,
    context: process.cwd(),
    entry: `./${entry}`,
    performance: false,
    optimization: { minimize: false },
    infrastructureLogging: { level: 'none' },
    output: {
      path: resolve('dist'),
      publicPath: base === './' ? 'auto' : base,
      cssFilename: css,
      ...output,
    },
    plugins: extractsCss ? [...plugins, new MiniCssExtractPlugin({ filename: css })] : plugins,
    module: { rules: [{ test: /\.css$/, ...cssRule }, ...rules] },
    ...config,
  });
}

/** A compiler of webpack or Rspack that has our plugin. */
export function compilerOf(name, options, settings) {
  const plugin = { webpack: webpackPlugin, rspack: rspackPlugin }[name];
  return compilerWith(name, [plugin(options)], settings);
}

/** Runs a compiler once. Throws its errors, and returns its warnings. */
export async function compile(compiler) {
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join('\n'));
  return warnings.map(({ message }) => message);
}

const BUNDLERS = {
  vite: (options, { entry, build, ...config }) =>
    vite.build({
      configFile: false,
      logLevel: 'silent',
      plugins: [vitePlugin(options)],
      build: { rollupOptions: { input: entry }, ...build },
      ...config,
    }),
  webpack: (options, settings) => compile(compilerOf('webpack', options, settings)),
  rspack: (options, settings) => compile(compilerOf('rspack', options, settings)),
  esbuild: (options, { entry, base, ...config }) =>
    esbuild.build({
      absWorkingDir: process.cwd(),
      entryPoints: [entry],
      bundle: true,
      outdir: 'dist',
      publicPath: base === './' ? undefined : base,
      logLevel: 'silent',
      plugins: [esbuildPlugin(options)],
      ...config,
    }),
  async rollup(options, { entry, output }) {
    const build = await rollup({ input: entry, plugins: [rollupPlugin(options)] });
    return build.write({ dir: 'dist', ...output });
  },
};

/**
 * `options` are the plugin's. Among the settings, `entry` and `base` mean the same for every bundler,
 * and a `base` of './' asks for relative URLs. The rest go into the bundler's own config.
 */
export function bundle(name, options, settings) {
  return BUNDLERS[name](options, { entry: 'main.js', ...settings });
}
