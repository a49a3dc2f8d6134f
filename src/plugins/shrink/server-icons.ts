// Warns of the icons that a server's build names and the client's build has dropped.
// Either may be built first, so each leaves a record in the cache, and checks the other's.
import { cacheFile, readCacheFile, writeCacheFile } from '../../base/cache/cache-file.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import type { Session } from '../bundle/session.ts';
import { packageRoot } from './project-texts.ts';
import { countedServers, uncountedServerTexts } from './server-modules.ts';
import type { BundleCut } from './cut-bundle.ts';
import { predictFonts } from './predict.ts';

/** A cut that left some font with no fallback. */
interface CutWithoutFallback {
  /** The stylesheets and fonts before the cut. */
  files: Map<string, Buffer>;
  publicPath?: string;
  /** The icons that were kept, by the path of each such font. */
  kept: Map<string, string[]>;
  /** The classes that the edited stylesheets no longer have. */
  removed: Set<string>;
}

interface ClientRecord {
  cuts: CutWithoutFallback[];
  /** The server builds whose icons were included in the cuts. */
  servers: string[];
}

const clientRecordFile = (root: string): string | undefined =>
  cacheFile(root, `client cuts ${packageRoot(root)}`);

function classesIn(files: Map<string, Buffer>): Set<string> {
  const sheets = [...files].filter(([path]) => /\.css$/i.test(path));
  return new Set(sheets.flatMap(([, data]) => String(data).match(/(?<=\.)[\w-]+/g) ?? []));
}

function withoutFallback({ bundle, written, savings }: BundleCut): CutWithoutFallback | undefined {
  const fonts = savings?.fonts.filter(({ fallback }) => !fallback) ?? [];
  if (fonts.length === 0) return undefined;
  const { files, publicPath } = bundle;
  const remaining = classesIn(new Map([...files, ...written]));
  return {
    files,
    publicPath,
    kept: new Map(fonts.map(({ file, icons }) => [file, icons])),
    removed: new Set([...classesIn(files)].filter((name) => !remaining.has(name))),
  };
}

async function lostIcons(
  session: Session,
  cut: CutWithoutFallback,
  texts: NamedText[],
): Promise<string[]> {
  const { files, publicPath, kept, removed } = cut;
  // A font that the client does not use stays whole, but its rules may be gone.
  const isLost = (font: string, icon: string): boolean =>
    kept.has(font) ? !kept.get(font)?.includes(icon) : removed.has(icon);
  const lostWith = async (scripts: NamedText[]): Promise<string[]> => {
    const fonts = await predictFonts(session, { files, publicPath, scripts, ignoresServers: true });
    return fonts.flatMap(({ file, icons }) => icons.filter((icon) => isLost(file, icon)));
  };
  const lost = await lostWith(texts);
  if (lost.length === 0) return [];
  // The record may be older than the source, and the client's next build will keep what the source names.
  const namedBySource = await lostWith([]);
  return lost.filter((name) => !namedBySource.includes(name));
}

async function warnOfLostIcons(
  session: Session,
  cuts: CutWithoutFallback[],
  texts: NamedText[],
): Promise<void> {
  if (texts.length === 0) return;
  const lost: string[] = [];
  for (const cut of cuts) lost.push(...(await lostIcons(session, cut, texts)));
  if (lost.length > 0)
    session.warnFromAnyBuild(
      `The server's build may name these icons, which the client's build dropped, so they would not draw. Keep those that you use with shrink: { keep: ${JSON.stringify([...new Set(lost)])} }.`,
    );
}

/** Call this in a client build, after its fonts are cut. */
export async function checkAgainstServers(
  session: Session,
  bundleCuts: BundleCut[],
): Promise<void> {
  const { root } = session;
  // A framework's other builds have no fonts, and must not empty the record.
  if (!bundleCuts.some(({ savings }) => savings?.fonts.length)) return;
  const cuts = bundleCuts.flatMap((cut) => withoutFallback(cut) ?? []);
  const file = clientRecordFile(root);
  if (file) writeCacheFile(file, { cuts, servers: countedServers(root) } satisfies ClientRecord);
  if (cuts.length > 0) await warnOfLostIcons(session, cuts, uncountedServerTexts(root));
}

/** Call this in a server build. `readTexts` returns that build's code. */
export async function checkAgainstClient(
  session: Session,
  server: string,
  readTexts: () => NamedText[],
): Promise<void> {
  const file = clientRecordFile(session.root);
  const record = file === undefined ? undefined : readCacheFile<ClientRecord>(file)?.value;
  if (!record || record.cuts.length === 0) return;
  const isCounted =
    record.servers.includes(server) && countedServers(session.root).includes(server);
  if (!isCounted) await warnOfLostIcons(session, record.cuts, readTexts());
}
