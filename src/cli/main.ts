#!/usr/bin/env node
// Parses the command line, runs one command and sets the exit code.
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { ownVersion } from '../base/runtime/own-package.ts';
import { EXIT, report } from './terminal.ts';

// Each command's code is loaded only when it runs.

const FORMATS = 'the font formats to write, with commas between: woff2, woff, ttf, eot or svg';

const program = new Command('iconweld')
  .description('Tiny icon fonts from just the icons that an app uses.')
  .version(ownVersion())
  .option('--debug', 'show the stack trace of an error')
  .showHelpAfterError('Add --help for the options and examples.')
  .exitOverride()
  .addHelpText(
    'after',
    `
Examples:
  iconweld shrink dist
  iconweld init && iconweld build
  iconweld build fa:clock mdi:plus ./icons --out dist

Exit codes: 0 done, 1 the build or check failed, 2 wrong usage or config, 70 a fault in iconweld.`,
  );

function command(usage: string, description: string, ...examples: string[]): Command {
  const lines = examples.map((example) => `  iconweld ${example}`).join('\n');
  return program
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExamples:\n${lines}`);
}

function commandWithConfig(...definition: Parameters<typeof command>): Command {
  return command(...definition).option(
    '-c, --config <file>',
    'the config file (default: iconweld.config.*)',
  );
}

function collectRepeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function wholeNumber(max: number, min = 0): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(
      `Use a whole number ${min > 0 ? `from ${min} ` : ''}up to ${max}.`,
    );
  };
}

function byteSize(text: string): number {
  const [, count, unit = ''] = /^(\d+|\d*\.\d+(?= ?[km])) ?([km])?b?$/i.exec(text) ?? [];
  if (count === undefined)
    throw new InvalidArgumentError('Use a number of bytes, or a size such as 5kB or 0.2MB.');
  return Math.round(Number(count) * 1000 ** ['', 'k', 'm'].indexOf(unit.toLowerCase()));
}

program.commandsGroup('Shrink a site:');

command(
  'shrink <dir>',
  'cut the icon fonts of a built site to the icons that it uses',
  'shrink dist',
  'shrink public --scan "templates/**/*.html" --keep fa-star,fa-heart',
  'shrink site --out small --guard --fetch',
)
  .option('-o, --out <dir>', 'write a shrunk copy there, and leave the site as it is')
  .option('--scan <glob>', 'more files that use icons; may be repeated', collectRepeated)
  .option(
    '--keep <names>',
    'more icons to keep, with commas between; may be repeated',
    collectRepeated,
  )
  .option(
    '--exclude <glob>',
    'files whose words do not count as uses; may be repeated',
    collectRepeated,
  )
  .option('--guard', 'add a small script that draws ligatures which no file names')
  .option('--axes <values>', 'fix the axes of variable fonts, as in wght=400,opsz=24 or FILL=0..1')
  .option('--no-slices', 'keep every CSS rule, and let a missed icon load the whole font')
  .option('--prune', 'leave no fallback, so that an icon that no file names is lost')
  .option('--fetch', 'download the icon stylesheets that pages link on other hosts')
  .option('--report <file>', 'write a page that shows what was kept, and why')
  .option('--undo', 'take the work of earlier runs out, and give back the original site')
  .option('--dry-run', 'write nothing')
  .option('--json', 'print the summary as JSON')
  .action(async (dir, flags) => (await import('./shrink.ts')).shrink(dir, flags));

command(
  'verify <dir-or-url> [pages...]',
  'open a site in a browser, and report each icon that does not draw',
  'verify dist',
  'verify http://localhost:3000 --max-pages 200 --json',
  'verify small index.html about.html --against dist --max-bytes 5kB --report icons.html',
)
  .option('--against <dir-or-url>', 'fail if an icon looks otherwise than in this original')
  .option(
    '--max-bytes <size>',
    "fail if a page's first visit downloads more of icon fonts, such as 5kB",
    byteSize,
  )
  .option('--save <file>', 'add the icons that pages show to a list for shrink --scan')
  .option('--storage-state <file>', 'a login that Playwright saved, for the pages behind it')
  .option('--report <file>', 'write an HTML page with each missing or changed icon')
  .option('--offline', 'let pages reach no other host than their own')
  .option('--max-pages <count>', 'the most pages to open (default: 50)', wholeNumber(1e6, 1))
  .option('--browser <path>', 'the path of Chrome, Edge or Chromium')
  .option('--json', 'print the result as JSON')
  .action(async (target, pages, flags) =>
    (await import('./verify.ts')).verify(target, { ...flags, pages }),
  );

program.commandsGroup('Build a font:');

command('init', 'write a config for this app', 'init --yes', 'init --from .fantasticonrc.js')
  .option('-y, --yes', 'ask nothing')
  .option('-o, --out <dir>', 'the output folder')
  .option('--from <file>', 'convert a config of fantasticon, IcoMoon, Fontello or Fabric')
  .action(async (flags) => (await import('./init.ts')).init(flags));

commandWithConfig(
  'build [icons...]',
  'build fonts and stylesheets from the config, or from the icons that you name, which needs --out',
  'build --watch',
  'build fa:clock,bell mdi:plus lucide:house ./icons --out dist --merge',
)
  .option('-o, --out <dir>', 'the output folder; required when you name icons')
  .option('-w, --watch', 'build again on every change')
  .option('--strict', 'fail on an unknown icon')
  .option('--json', 'print the summary as JSON')
  .option('--merge', 'put everything into one font')
  .option('--prefix <prefix>', 'the class prefix')
  .option('--formats <list>', FORMATS)
  .option(
    '--no-slices',
    'with a fallback, keep every CSS rule, and let a missed icon load the whole font',
  )
  .option('--no-cache', 'neither read nor write the cache')
  .action(async (icons, flags) => (await import('./build.ts')).build(icons, flags));

commandWithConfig(
  'check',
  'fail if the output is stale or an icon is unknown; writes nothing',
  'check',
)
  .option('--json', 'print the result as JSON')
  .action(async (flags) => (await import('./check.ts')).check(flags));

commandWithConfig(
  'search <words...>',
  'find icons in the installed sources',
  'search garbage',
  'search arrow left --limit 50',
)
  .option('--limit <count>', 'the most results to show', wholeNumber(1e6), 20)
  .option('--json', 'print the results as JSON')
  .action(async (words, flags) => (await import('./search.ts')).search(words, flags));

const EDITS = {
  add: 'add icons to the config',
  remove: 'remove icons from the config',
  update: "replace an icon's picture with one from another source or file, and keep its name",
} as const;
for (const action of ['add', 'remove', 'update'] as const) {
  commandWithConfig(
    `${action} <icons...>`,
    EDITS[action],
    `${action} fa:clock`,
    `${action} art/logo.svg`,
  ).action(async (icons, flags) => (await import('./edit.ts')).edit(action, icons, flags));
}

commandWithConfig(
  'studio',
  'pick icons by eye, in a local page',
  'studio',
  'studio --port 0 --no-open',
)
  .option(
    '--port <number>',
    'the port on 127.0.0.1; 0 picks a free one (default: 4650, or else a free one)',
    wholeNumber(65_535),
  )
  .option('--no-open', 'do not open a browser')
  .action(async (flags) => (await import('./studio.ts')).studio(flags));

program.commandsGroup('Rarely needed:');

command(
  'diff <old-dir> <new-dir>',
  'compare two output folders, and fail if something that consumers may use is gone or has moved',
  'diff released/dist dist',
  'diff old new --report changes.html',
)
  .option('--report <file>', 'write a page with the pictures before and after')
  .option('--json', 'print the result as JSON')
  .action(async (oldDir, newDir, flags) => (await import('./diff.ts')).diff(oldDir, newDir, flags));

commandWithConfig('why <name>', 'show why an icon is in the build', 'why clock').action(
  async (name, flags) => (await import('./why.ts')).why(name, flags),
);

command(
  'font <file>',
  'subset or convert any font',
  'font Inter.ttf --scan "dist/**/*.html" --out dist/fonts --css',
  'font Inter.otf --text 1234 --unicodes U+20-2F --out fonts',
)
  .option('--text <characters>', 'characters to keep')
  .option('--unicodes <list>', 'code points to keep, such as U+F015,U+20-7E')
  .option(
    '--scan <globs...>',
    'keep the characters in these text files, such as pages, scripts or translations',
  )
  .option('--crawl <dir-or-url>', 'keep the characters that a browser draws in this font')
  .option('--family <name>', "the font's name in the site's CSS (default: its own)")
  .option('--max-pages <count>', 'the most pages to crawl (default: 50)', wholeNumber(1e6, 1))
  .option('--browser <path>', 'the path of Chrome, Edge or Chromium')
  .option('--face <number-or-name>', 'which font of a collection to take')
  .option('--formats <list>', FORMATS, 'woff2')
  .option('-o, --out <dir>', 'the output folder', '.')
  .option('--css', 'also write its @font-face rule')
  .action(async (file, flags) => (await import('./font.ts')).font(file, flags));

commandWithConfig('mcp', 'serve icon tools to a coding agent, by MCP on stdio', 'mcp').action(
  async ({ config }) => (await import('../mcp/server.ts')).serveMcp(process.cwd(), config),
);

program.helpCommand('help [command]', 'show the options and examples of a command');

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  else process.exitCode = report(error);
}
