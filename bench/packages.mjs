import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { here, peerProject, printRace, race, woff2Bytes } from './measure.mjs';

const cwd = peerProject('packages', {
  'subset-iconfont': '1.0.3',
  '@fortawesome/fontawesome-free': '6.7.2',
  '@mdi/font': '7.4.47',
  '@mdi/svg': '7.4.47',
  'bootstrap-icons': '1.13.2',
  'material-icons': '1.13.14',
  '@material-design-icons/svg': '0.14.15',
});

for (const name of ['app', 'large', 'all']) {
  const workload = here(`workloads/${name}.json`);
  const ours = (options) => [here('run-iconweld.cjs'), workload, 'out', JSON.stringify(options)];
  const contenders = [
    { label: 'subset-iconfont', args: ['subset-iconfont.cjs', workload] },
    { label: 'iconweld', args: ours({}) },
    { label: 'iconweld, merged', args: ours({ merge: true }) },
    { label: 'iconweld, merged, rebuild', args: ours({ merge: true }), keepOutput: true },
  ];
  const sizes = (out) => ({
    bytes: woff2Bytes(out),
    css: gzipSync(readFileSync(join(out, 'css/all.min.css'))).length,
  });
  printRace(`\`${name}\``, race(cwd, contenders, sizes));
}
