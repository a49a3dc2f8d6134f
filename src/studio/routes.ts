import type { IncomingMessage } from 'node:http';
import { readAsset } from '../base/runtime/own-package.ts';
import { addFile } from '../project/edit/add-file.ts';
import { CLASH_CHOICES, Upload, UploadClash } from '../project/edit/upload.ts';
import { archiveOf } from './archive.ts';
import { pictureOf, stylesheetOf } from '../project/preview.ts';
import { summaryText } from '../project/build-summary.ts';
import { IconweldError } from '../base/errors/errors.ts';
import type { StudioReply } from './page-data.ts';
import { applyEdit } from './edits.ts';
import { json, readBody, HttpError, type HttpResponse } from './http.ts';
import { catalogueView, searchView, stateView } from './view.ts';
import type { Workbench } from './workbench.ts';

const MAX_EDIT_BYTES = 4e6;
const MAX_UPLOAD_BYTES = 32e6;

export type Route = (
  query: Record<string, string | undefined>,
  request: IncomingMessage,
) => HttpResponse | Promise<HttpResponse>;

const asset =
  (path: string, type: string): Route =>
  () => ({ type: `${type}; charset=utf-8`, body: readAsset(path) });
const svg = (body: string): HttpResponse => ({ type: 'image/svg+xml', body });
const css = (body: string): HttpResponse => ({ type: 'text/css', body });

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(String(body));
  } catch {
    throw new HttpError(400, 'The request is not JSON.');
  }
}

async function addUpload(
  workbench: Workbench,
  upload: Upload,
  name: string,
  bytes: Buffer,
  stylesheet: Buffer,
): Promise<Omit<StudioReply, 'state'>> {
  try {
    const { result: added, notes } = await workbench.change(() =>
      addFile(workbench.draft, name, bytes, upload, stylesheet),
    );
    await workbench.reopenLibrary();
    const icon = workbench.named.find(
      ({ source, asked }) => source.index === added.source && asked === added.name,
    );
    // One icon's warnings are among the build's.
    if (added.name === undefined) notes.push(...added.warnings);
    return { message: `Copied to ${added.path}`, show: icon?.finalName, notes };
  } catch (error) {
    if (error instanceof UploadClash) return { replaces: error.path };
    upload.undo();
    throw error;
  }
}

/** The routes, keyed by method and path. No route takes the path of a file to read. */
export function routesOf(workbench: Workbench): Map<string, Route> {
  const reply = (more: Omit<StudioReply, 'state'> = {}): HttpResponse =>
    json({ state: stateView(workbench), ...more } satisfies StudioReply);
  const routes: Record<string, Route> = {
    'GET /': asset('templates/web/studio.html', 'text/html'),
    'GET /studio.js': asset('dist/web/studio.js', 'text/javascript'),
    'GET /studio.css': asset('dist/web/studio.css', 'text/css'),
    'GET /api/state': () => reply(),
    'GET /api/catalogue'() {
      // The search's index is built before the first key is typed.
      setTimeout(workbench.library.search, 300);
      return json(catalogueView(workbench));
    },
    'GET /api/search': ({ q = '' }) => json(searchView(workbench, q.slice(0, 200))),
    async 'GET /api/pictures'({ ids = '' }) {
      const pictures: string[] = [];
      for (const [source, name, style] of ids
        .split(' ')
        .slice(0, 100)
        .map((id) => id.split(':'))) {
        const draw = async (): Promise<string> =>
          workbench.library.picture(workbench.library.glyphSource(source, name, style), 64);
        // Selecting the icon tells why it has no picture.
        pictures.push(await draw().catch(() => ''));
      }
      return json(pictures);
    },
    'GET /glyph.svg'({ icon }) {
      const picture = workbench.built && pictureOf(workbench.built, icon);
      if (!picture) throw new HttpError(404, 'That icon is not in the selection.');
      return svg(picture);
    },
    'GET /original.svg'({ source, name = '' }) {
      const glyph = workbench.library.glyphSource(source, name);
      if (!('svg' in glyph)) throw new HttpError(404, 'That icon comes from a font.');
      // The text is sent as UTF-8, whatever its file declared.
      return svg(glyph.svg.replace(/^\s*<\?xml[^>]*>/, ''));
    },
    'GET /icons.css': ({ inline }) =>
      css(workbench.built ? stylesheetOf(workbench.built, Boolean(inline)) : ''),
    'GET /icons.zip': async () => ({
      type: 'application/zip',
      body: await archiveOf(workbench.draft),
    }),
    async 'POST /api/edit'(_, request) {
      const edit = parseJson(await readBody(request, MAX_EDIT_BYTES));
      return reply(await applyEdit(workbench, edit));
    },
    // The body may start with a stylesheet that belongs to the file.
    async 'POST /api/upload'({ name = '', onClash = 'keep', stylesheetBytes }, request) {
      const choice = CLASH_CHOICES.find((one) => one === onClash);
      if (!choice) throw new HttpError(400, `onClash must be one of ${CLASH_CHOICES.join(', ')}.`);
      const body = await readBody(request, MAX_UPLOAD_BYTES);
      const start = Number(stylesheetBytes ?? 0);
      const upload = new Upload(workbench.draft, choice, workbench.built);
      return reply(
        await addUpload(workbench, upload, name, body.subarray(start), body.subarray(0, start)),
      );
    },
    async 'POST /api/save'() {
      const { written } = await workbench.save();
      return reply({
        message: written ? 'Saved' : 'The config is code. Make the changes shown yourself.',
      });
    },
    async 'POST /api/build'() {
      const summary = await workbench.draft.build();
      if (summary.files.length === 0)
        throw new IconweldError('There is nothing to build. Select an icon first.');
      await workbench.save();
      return reply({ message: summaryText(summary) });
    },
    async 'POST /api/reload'() {
      await workbench.reload();
      return reply({ message: 'Loaded the config from disk' });
    },
  };
  return new Map(Object.entries(routes));
}
