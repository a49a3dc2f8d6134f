import { build, shrinkSite } from 'iconweld';
import vitePlugin from 'iconweld/vite';
import { build as viteBuild } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { project, quiet } from '../../support/project.ts';

const aboutClasses = (warnings) => warnings.filter((one) => one.includes('no stylesheet has'));

test('the plugin, vendorClasses and shrink --scan warn of the same classes', async () => {
  project(
    {
      'main.js': "import 'bootstrap-icons/font/bootstrap-icons.css';",
      'views/page.html': `<i class="bi bi-gem"></i>
        <i class="bi bi-alram"></i><i class="bi bi-alram"></i>
        <i class="bi bi-no-such-picture"></i>
        <option value="bi-weekly">A bi-monthly list</option>`,
      'views/old.html': [...'abcdefg'].map((one) => `<i class="bi bi-gone-${one}"></i>`).join(''),
    },
    ['bootstrap-icons'],
  );
  const bundle = (plugins) =>
    viteBuild({ logLevel: 'silent', plugins, build: { rolldownOptions: { input: 'main.js' } } });
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  await bundle([vitePlugin({ shrink: { slices: false } })]);
  const ofPlugin = aboutClasses(warn.mock.calls.map(([line]) => line.replace(/^.*?warn: /, '')));
  expect(ofPlugin).toEqual(
    [
      /^views\/old.html:1: .*"bi-gone-a".* 6 more such names/,
      /^views\/page.html:2: .*"bi-alram"\. Did you mean "bi-alarm"/,
      /^views\/page.html:3: .*"bi-no-such-picture"/,
    ].map((one) => expect.stringMatching(one)),
  );

  await bundle([]);
  const scan = ['views/*'];
  const shrunk = await shrinkSite('dist', { ...quiet, scan, slices: false, dryRun: true });
  expect(aboutClasses(shrunk.warnings)).toEqual(ofPlugin);

  const sources = [{ provider: 'bi' }];
  const built = await build({ ...quiet, outDir: 'out', vendorClasses: true, scan, sources });
  expect(built.warnings).toEqual(ofPlugin);
});

test('a style class such as "fas" shows that its neighbour is meant as an icon', async () => {
  project({ 'a.html': '<i class="fas fa-bell"></i><i class="fas fa-no-such-picture"></i>' });
  const config = { outDir: 'out', vendorClasses: true, scan: 'a.html', strict: true };
  await expect(build({ ...quiet, ...config, sources: [{ provider: 'fa' }] })).rejects.toThrow(
    /a\.html:1: .*"fa-no-such-picture"/,
  );
});
