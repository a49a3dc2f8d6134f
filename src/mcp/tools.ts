import type { CallToolResult, McpServer } from '@modelcontextprotocol/server';
import * as z from 'zod';
import { addFile, readProjectSvg } from '../project/edit/add-file.ts';
import { describeIcons } from '../project/preview.ts';
import type { Draft } from '../project/draft.ts';
import { IconEditor } from '../project/edit/icon-editor.ts';
import { Library } from '../project/sources/library.ts';
import { parseReference } from '../project/sources/references.ts';
import { summaryText } from '../project/build-summary.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { shownPath } from '../base/disk/paths.ts';

/** Runs one task at a time, each on a fresh read of the config. */
export type WithDraft = <Result>(task: (draft: Draft) => Promise<Result>) => Promise<Result>;

const text = (...lines: string[]): CallToolResult => ({
  content: [{ type: 'text', text: lines.join('\n') }],
});
const warningLines = (warnings: string[]): string[] =>
  warnings.map((warning) => `Warning: ${warning}`);

/** Saves the edit only if the config still builds, and lists the markup of each new icon. */
async function change(draft: Draft, edit: () => Promise<string[]>): Promise<CallToolResult> {
  const markup = (icons: ReturnType<typeof describeIcons>): string[] =>
    icons.flatMap(({ styles }) => styles.map((one) => `<i class="${one.classes}">${one.text}</i>`));
  const before = new Set(
    await draft.preview().then(
      (built) => markup(describeIcons(built)),
      () => [],
    ),
  );
  const notes = await edit();
  const after = await draft.preview();
  const added = markup(describeIcons(after)).filter((one) => !before.has(one));
  const { written, changes } = await draft.save();
  const file = shownPath(draft.file.dir, draft.file.path);
  if (changes.length === 0) return text(`${file} needs no change.`, ...notes);
  return text(
    written
      ? `Changed ${file}:`
      : `${file} is code and was not changed. Make this change in it yourself:`,
    ...changes,
    ...notes,
    ...warningLines(after.reporter.warnings),
    ...(added.length > 0 ? ['New markup:', ...added.slice(0, 100)] : []),
    'Next, call build.',
  );
}

function editIcons(
  action: 'add' | 'remove',
  references: string[],
): (draft: Draft) => Promise<CallToolResult> {
  return (draft) =>
    change(draft, async () => {
      const editor = new IconEditor(draft.config, draft.file.dir);
      for (const given of references) {
        const reference = parseReference(given, draft.file.dir);
        if ('path' in reference) draft.resolveInside(reference.path);
        await editor[action](given);
      }
      return warningLines(editor.notes);
    });
}

const ICON_DESCRIPTION = 'An id from search_icons, such as "fa:trash".';
const READ_ONLY_HINTS = { readOnlyHint: true, openWorldHint: false };
const WRITE_HINTS = { destructiveHint: false, idempotentHint: true, openWorldHint: false };

export function registerTools(server: McpServer, withDraft: WithDraft): void {
  const withLibrary = <Result>(task: (library: Library) => Promise<Result>): Promise<Result> =>
    withDraft(async (draft) => task(await Library.open(draft.config, draft.file.dir)));
  const runAndNotify = async (
    task: (draft: Draft) => Promise<CallToolResult>,
  ): Promise<CallToolResult> => {
    const result = await withDraft(task);
    server.sendResourceListChanged();
    return result;
  };
  const icons = z.object({ icons: z.array(z.string().describe(ICON_DESCRIPTION)).min(1) });

  server.registerTool(
    'search_icons',
    {
      description:
        "Finds icons by name, alias or keyword in the project's installed sources, best first. Search before you use an icon's name.",
      inputSchema: z.object({
        query: z.string().min(1),
        source: z.string().optional().describe('Such as "fa" or "mdi".'),
        limit: z.int().min(1).max(200).default(20),
      }),
      annotations: READ_ONLY_HINTS,
    },
    ({ query, source, limit }) =>
      withLibrary(async (library) => {
        if (library.availableSources.length === 0)
          throw new IconweldError(
            'No icon package is installed. Install one: npm install --save-dev @fortawesome/fontawesome-free',
          );
        const found = library
          .search()(query)
          .filter((entry) => !source || entry.source === source);
        const sources = [...new Set(library.availableSources.map(({ handle }) => handle))].join(
          ', ',
        );
        if (found.length === 0)
          return text(
            `No icon matches "${query}" in ${source ?? sources}. Try another word, or draw one and call add_svg.`,
          );
        return text(
          JSON.stringify(
            found.slice(0, limit).map(({ id, name, styles }) => ({ id, name, styles })),
          ),
        );
      }),
  );
  server.registerTool(
    'preview_icon',
    {
      description: 'Shows an icon as the font would draw it.',
      inputSchema: z.object({
        icon: z.string().describe(ICON_DESCRIPTION),
        style: z.string().optional(),
      }),
      annotations: READ_ONLY_HINTS,
    },
    ({ icon, style }) =>
      withLibrary(async (library) => {
        const [, handle, name] = /^(?:([^:]+):)?(.*)$/s.exec(icon) ?? [];
        const png = await library.png(library.glyphSource(handle, name, style), 160);
        return {
          content: [
            { type: 'image', mimeType: 'image/png', data: Buffer.from(png).toString('base64') },
          ],
        } satisfies CallToolResult;
      }),
  );
  server.registerTool(
    'add_icons',
    {
      description:
        'Adds icons to the config, which it creates if there is none, and gives their markup.',
      inputSchema: icons,
      annotations: WRITE_HINTS,
    },
    (given) => runAndNotify(editIcons('add', given.icons)),
  );
  server.registerTool(
    'remove_icons',
    {
      description: 'Removes icons from the config.',
      inputSchema: icons,
      annotations: { ...WRITE_HINTS, destructiveHint: true },
    },
    (given) => runAndNotify(editIcons('remove', given.icons)),
  );
  server.registerTool(
    'add_svg',
    {
      description:
        'Adds an icon of your own, from SVG markup or from a file in the project. A copy is kept in icon-sources/.',
      inputSchema: z.object({
        name: z.string().min(1),
        svg: z.string().optional().describe('The markup, with a viewBox.'),
        path: z.string().optional(),
      }),
      annotations: WRITE_HINTS,
    },
    ({ name, svg, path }) =>
      runAndNotify((draft) =>
        change(draft, async () => {
          if ((svg === undefined) === (path === undefined))
            throw new IconweldError('Give either "svg" or "path".');
          const added = await addFile(
            draft,
            `${name}.svg`,
            path === undefined ? Buffer.from(svg ?? '') : readProjectSvg(draft, path),
          );
          return [`Saved ${added.path}.`];
        }),
      ),
  );
  server.registerTool(
    'build',
    {
      description: 'Builds the fonts and stylesheets from the config.',
      inputSchema: z.object({}),
      annotations: WRITE_HINTS,
    },
    () =>
      runAndNotify(async (draft) => {
        const summary = await draft.build();
        if (summary.files.length === 0)
          throw new IconweldError([...summary.warnings, 'Call add_icons first.'].join('\n'));
        return text(summaryText(summary), ...warningLines(summary.warnings));
      }),
  );
}
