// One build in a process of its own: node run-iconweld.cjs WORKLOAD OUT_DIR OPTIONS_JSON
const { BiProvider, FaFreeProvider, MdiProvider, MiProvider, subsetIconfont } = require('iconweld');

const [workload, outDir, options] = process.argv.slice(2);
const { mdi, fa, bi, mi } = require(workload);
const providers = [
  new MdiProvider(mdi),
  new FaFreeProvider(fa),
  new BiProvider(bi),
  new MiProvider(mi),
];
subsetIconfont(providers, outDir, JSON.parse(options));
