const {
  BiProvider,
  FaFreeProvider,
  MdiProvider,
  MiProvider,
  subsetIconfont,
} = require('subset-iconfont');

const { mdi, fa, bi, mi } = require(process.argv[2]);
subsetIconfont(
  [new MdiProvider(mdi), new FaFreeProvider(fa), new BiProvider(bi), new MiProvider(mi)],
  'out',
);
