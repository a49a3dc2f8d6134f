// One build in a process of its own: node run-iconweld.mjs WORKLOAD OUT_DIR OPTIONS_JSON
import { readFileSync } from 'node:fs';
import {
  BiProvider,
  FaFreeProvider,
  MdiProvider,
  MiProvider,
  subsetIconfont,
} from '../dist/index.js';

const [workload, outDir, options] = process.argv.slice(2);
const { mdi, fa, bi, mi } = JSON.parse(readFileSync(workload, 'utf8'));
const providers = [
  new MdiProvider(mdi),
  new FaFreeProvider(fa),
  new BiProvider(bi),
  new MiProvider(mi),
];
await subsetIconfont(providers, outDir, JSON.parse(options));
