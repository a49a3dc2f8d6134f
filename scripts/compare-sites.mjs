// node scripts/compare-sites.mjs BEFORE AFTER [PAGE...]
// Prints the icons that Chromium draws otherwise in AFTER, and the bytes that the pages download.
// MOUNT=/docs/ serves both under a subpath.
import { createJiti } from 'jiti';

const [beforeDir, afterDir, ...pages] = process.argv.slice(2);
if (!afterDir) {
  console.error('Usage: node scripts/compare-sites.mjs BEFORE AFTER [PAGE...]');
  process.exit(2);
}

const jiti = createJiti(import.meta.url);
const { compareSites } = await jiti.import('../test/support/icons.ts');
const { closeBrowser } = await jiti.import('../test/support/browser.ts');
try {
  const { changed, icons, before, after } = await compareSites(
    beforeDir,
    afterDir,
    pages.length > 0 ? pages : undefined,
    { mount: process.env.MOUNT },
  );
  for (const change of changed) console.log(change);
  console.log(`${icons} icons compared, ${changed.length} changes`);
  for (const [label, { bytes, fonts, stylesheetBytes }] of Object.entries({ before, after })) {
    console.log(`${label}: ${bytes} B of icon fonts, ${stylesheetBytes} B of gzipped CSS`);
    for (const font of fonts) console.log(`  ${font}`);
  }
  process.exitCode = changed.length > 0 ? 1 : 0;
} finally {
  await closeBrowser();
}
