// An MCP server on stdio, through which an agent searches a project's icons and edits its config.
import { Writable } from 'node:stream';
import { McpServer } from '@modelcontextprotocol/server';
import { serveStdio, StdioServerTransport } from '@modelcontextprotocol/server/stdio';
import { ownVersion } from '../base/runtime/own-package.ts';
import { Draft } from '../project/draft.ts';
import { queue } from '../base/timing/one-at-a-time.ts';
import { registerResources } from './resources.ts';
import { registerTools, type WithDraft } from './tools.ts';

/**
 * Reserves stdout for the protocol. Whatever a JavaScript config or its logger prints goes to
 * stderr.
 */
function claimStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  return new Writable({ write: (chunk: Buffer, _, done) => void write(chunk, done) });
}

export function serveMcp(cwd: string, config?: string): void {
  const enqueue = queue();
  const withDraft: WithDraft = (task) => enqueue(async () => task(await Draft.open(cwd, config)));
  const createServer = (): McpServer => {
    const instructions =
      "Use search_icons to find an icon's real name, add_icons to add it, then build. Never guess a class name.";
    const server = new McpServer({ name: 'iconweld', version: ownVersion() }, { instructions });
    registerTools(server, withDraft);
    registerResources(server, () => withDraft((draft) => draft.preview()));
    return server;
  };
  serveStdio(createServer, { transport: new StdioServerTransport(process.stdin, claimStdout()) });
}
