import { readAsset } from '../../../base/runtime/own-package.ts';
import { formatBytes, plural } from '../../../base/text/figures.ts';
import { escapeMarkup } from '../../../base/text/strings.ts';
import { fill } from '../stylesheets/compiled-scss.ts';
import { wholeStylesheet } from '../stylesheets/css.ts';
import { urlBetween } from '../folders.ts';
import { licenseText } from '../licenses.ts';
import type { OutputFile, Plan, PlannedSource } from '../plan.ts';
import { galleryIcons } from './icons.ts';
import type { GalleryData } from './page-data.ts';
import { samplesOf } from './samples.ts';
import { usageOf } from './usage.ts';

export function emitGallery(plan: Plan): OutputFile[] {
  const { settings, sources, bytes } = plan;
  const data: GalleryData = {
    prefix: settings.prefix,
    cssChoices: plan.faces.length > 0 ? settings.cssChoices : [],
    sources: sources.map(({ catalogue }) => ({
      name: catalogue.fontName,
      prefix: catalogue.prefix,
      styleClasses: catalogue.vendor?.styleClasses,
    })),
    icons: galleryIcons(plan),
    samples: samplesOf(plan),
  };
  // The gallery embeds its own copy of the stylesheet, so that it works offline whatever `fontsUrl`
  // says.
  const stylesheet = wholeStylesheet(plan, {
    fontsUrl: urlBetween(settings, 'web', 'webfonts'),
    inline: !settings.writeOutFiles.includes('webfonts'),
    // The page's own rules would beat a layer.
    cssLayer: undefined,
  });
  const page = fill(readAsset('templates/web/gallery.html'), {
    TITLE: escapeMarkup(settings.fontName),
    COUNT: plural(plan.icons.length, 'icon'),
    BYTES: bytesFigure(bytes),
    USAGE: usageOf(settings),
    LICENSES: sources.map(licenseSection).join(''),
    PAGE_STYLE: `<style>${readAsset('dist/web/gallery.css')}</style>`,
    ICON_STYLE: `<style>${stylesheet}</style>`,
    DATA: `<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`,
    SCRIPT: `<script>${readAsset('dist/web/gallery.js')}</script>`,
  });
  return [{ name: 'index.html', data: page }];
}

function bytesFigure({ before, after }: Plan['bytes']): string {
  const now = `<strong>${formatBytes(after)}</strong> of fonts`;
  if (before <= after) return `<p>${now}</p>`;
  const saved = Math.floor(1000 * (1 - after / before)) / 10;
  return (
    `<p>${now}, down from ${formatBytes(before)}: ${saved}% less</p>` +
    `<div id="saving" aria-hidden="true"><span style="width:${(100 - saved).toFixed(1)}%"></span></div>`
  );
}

function licenseSection(source: PlannedSource): string {
  const { fontName, packageInfo } = source.catalogue;
  const text = licenseText(source) ?? 'These icons come with no licence text.';
  return (
    `<details><summary>${escapeMarkup(fontName)} <small>${escapeMarkup(packageInfo)}</small></summary>` +
    `<pre tabindex="0">${escapeMarkup(text)}</pre></details>`
  );
}
