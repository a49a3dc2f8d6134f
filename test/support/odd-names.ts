import { build } from 'iconweld';
import { project, quiet } from './project.ts';
import { writeIcons } from './svg.ts';

const ODD_NAMES = [
  'class',
  'c++',
  'c-plus-plus-2',
  'a-b',
  'aB',
  'toString',
  'code-points',
  'clock-regular',
];
export const SOURCES = [
  { provider: 'fa', icons: ['clock', '500px'] },
  { provider: 'mi', icons: ['home'], styles: ['two-tone'] },
  { provider: 'svg', dir: 'icons', icons: ['__all__'], getIconId: ({ index }) => ODD_NAMES[index] },
];
export const make = (outputs, options) =>
  build({
    ...quiet,
    outDir: 'out',
    sources: SOURCES,
    writeOutFiles: ['webfonts', 'css', ...outputs],
    ...options,
  });

/** A project with the packages of `SOURCES`, React and Vue, and an SVG file for each odd name. */
export function oddNamesProject() {
  project({}, [
    '@fortawesome/fontawesome-free',
    'material-icons',
    'react',
    'react-dom',
    '@types/react',
    'vue',
  ]);
  writeIcons(
    Object.fromEntries(ODD_NAMES.map((_, index) => [index, `<path d="M2 2h${5 + index}v20H2z"/>`])),
  );
}
