const { subsetIconfont, SvgProvider } = require('iconweld');

subsetIconfont([new SvgProvider(['__all__'], { dir: process.argv[2] })], 'out', {
  formats: ['woff2'],
  writeOutFiles: ['webfonts', 'css'],
  merge: true,
});
