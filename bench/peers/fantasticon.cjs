const { mkdirSync } = require('node:fs');
const { generateFonts } = require('fantasticon');

mkdirSync('out');
generateFonts({
  inputDir: process.argv[2],
  outputDir: 'out',
  fontTypes: ['woff2'],
  assetTypes: ['css'],
});
