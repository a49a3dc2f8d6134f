import {
  ResourceNotFoundError,
  ResourceTemplate,
  type McpServer,
} from '@modelcontextprotocol/server';
import type { Compilation } from '../core/compile.ts';
import { describeIcons, fontFilesOf } from '../project/preview.ts';
import { hex, unicodeLabel } from '../base/text/code-points.ts';

export function registerResources(server: McpServer, preview: () => Promise<Compilation>): void {
  const description =
    "Each icon of the config's build, by style: name, code point, class, CSS escape and SVG.";
  server.registerResource(
    'metadata',
    'iconweld://metadata',
    { description, mimeType: 'application/json' },
    async ({ href }) => {
      const icons = describeIcons(await preview()).flatMap(({ planned, styles }) =>
        styles.map(({ style, codePoint, classes, text, svg }) => ({
          name: planned.name,
          style,
          codePoint: unicodeLabel(codePoint),
          class: classes,
          text: text || undefined,
          cssEscape: `\\${hex(codePoint)}`,
          svg: svg(),
        })),
      );
      return {
        contents: [{ uri: href, mimeType: 'application/json', text: JSON.stringify(icons) }],
      };
    },
  );

  const fonts = async (): Promise<ReturnType<typeof fontFilesOf>> => fontFilesOf(await preview());
  const uriOf = ({ name }: { name: string }): string =>
    `iconweld://fonts/${encodeURIComponent(name)}`;
  const template = new ResourceTemplate('iconweld://fonts/{file}', {
    // A config that does not build has no fonts; reading the metadata says why.
    list: async () => ({
      resources: (await fonts().catch(() => [])).map((font) => ({
        uri: uriOf(font),
        name: font.name,
        mimeType: font.mimeType,
      })),
    }),
  });
  server.registerResource(
    'font',
    template,
    { description: "A font of the config's build." },
    async ({ href }) => {
      const font = (await fonts()).find((one) => uriOf(one) === href);
      if (!font)
        throw new ResourceNotFoundError(
          href,
          `The build has no font ${href}. List the resources to see its fonts.`,
        );
      return {
        contents: [
          {
            uri: href,
            mimeType: font.mimeType,
            blob: font.data.toString('base64'),
          },
        ],
      };
    },
  );
}
