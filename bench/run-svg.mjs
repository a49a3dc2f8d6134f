import { subsetIconfont, SvgProvider } from '../dist/index.js';

await subsetIconfont([new SvgProvider(['__all__'], { dir: process.argv[2] })], 'out', {
  formats: ['woff2'],
  writeOutFiles: ['webfonts', 'css'],
  merge: true,
  cache: false,
});
