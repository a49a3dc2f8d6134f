import { fileURLToPath } from 'node:url';
import {
  BiProvider,
  Fa4Provider,
  FaFreeProvider,
  MdiProvider,
  MiProvider,
  subsetIconfont,
} from 'iconweld';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const providers = [
  new FaFreeProvider(['clock', 'heart', 'rocket', 'bell', 'github', '500px']),
  new MdiProvider(['plus', 'circle', 'check', 'cat', 'weather-sunset']),
  new BiProvider(['alarm', 'cup-hot', 'gem', 'palette', 'tree']),
  new MiProvider(['home', 'savings', 'thumb-up']),
  new Fa4Provider(['angle-double-up', 'anchor', 'paper-plane']),
];

await subsetIconfont(providers, here('output'), { formats: ['woff2', 'ttf'] });
for (const provider of providers) await provider.makeFonts(here('output-standalone'));

console.log(`Open ${here('output/index.html')}`);
