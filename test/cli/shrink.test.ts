import { describe, expect, test } from 'vitest';
import { iconweld, project, write } from '../support/project.ts';
import { smallSite } from '../support/small-site.ts';

describe('the command', () => {
  test('sums up, and takes --scan and --keep more than once', () => {
    smallSite();
    write({ 'views/a.twig': '<i class="i i-heart">', 'mail/b.twig': '<i class="i i-bell">' });
    const scanned = iconweld(
      'shrink',
      '--scan',
      'views/*',
      '--scan',
      'mail/*',
      'site',
      '--dry-run',
    );
    expect(scanned.stdout).toMatch(
      /^Icons: fonts\/icons.woff2\n {2}3 of 31 icons, [\d.]+ kB to .*A missed icon loads .*\nEstimate for the icons of 1 page: .*% less \(fonts .*, icon CSS .* gzipped\).\nDry run: it would write 2 files in site.\n$/,
    );
    const kept = iconweld(
      'shrink',
      'site',
      '--keep',
      'i-heart, i-star',
      '--keep',
      'i-bell',
      '--json',
    );
    expect(JSON.parse(kept.stdout)).toMatchObject({
      fonts: [{ icons: { length: 3 } }],
      written: { length: 2 },
    });
    expect(iconweld('shrink', 'site', '--prune').stdout).toMatch(/no fallback.*--keep/);
  });

  test('says so where there is no icon font', () => {
    project({ 'site/index.html': '<!doctype html><p>Text' }, []);
    expect(iconweld('shrink', 'site')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Found no icon font in site (1 page).'),
    });
    expect(iconweld('shrink', '.').stdout).toContain('Nothing to change in this folder.');
  });

  test('gives an error as JSON too', () => {
    project({}, []);
    const { status, stdout } = iconweld('shrink', 'dist', '--json');
    expect([status, JSON.parse(stdout).error]).toEqual([
      2,
      expect.stringContaining('does not exist'),
    ]);
  });
});
