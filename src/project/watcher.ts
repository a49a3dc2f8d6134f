import { basename, sep } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { isInside } from '../base/disk/paths.ts';

const SETTLE_MS = 40;

/** Watches files and folders, and calls back once after each burst of changes. */
export class Watcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly onChange: () => void;
  private readonly isOutput: (path: string) => boolean;
  private readonly event: 'all' | 'add';
  private timer: NodeJS.Timeout | undefined;

  constructor(
    onChange: () => void,
    isOutput: (path: string) => boolean,
    event: 'all' | 'add' = 'all',
  ) {
    this.event = event;
    this.onChange = onChange;
    this.isOutput = isOutput;
  }

  /** Resolves once every path added so far is being watched. */
  ready: Promise<unknown> = Promise.resolve();

  add(root: string): void {
    if (this.watchers.has(root)) return;
    const ignored = (path: string): boolean =>
      path !== root &&
      isInside(root, path) &&
      (basename(path).startsWith('.') ||
        `${path.slice(root.length)}${sep}`.includes(`${sep}node_modules${sep}`) ||
        this.isOutput(path));
    const watcher = watch(root, { ignoreInitial: true, ignored, ignorePermissionErrors: true });
    watcher.on(this.event, () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(this.onChange, SETTLE_MS);
    });
    watcher.on('error', (error) =>
      console.warn(`[iconweld] warn: cannot watch all of ${root}: ${String(error)}`),
    );
    this.watchers.set(root, watcher);
    this.ready = Promise.all([
      this.ready,
      new Promise<void>((resolve) => watcher.once('ready', resolve)),
    ]);
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    await Promise.all([...this.watchers.values()].map((watcher) => watcher.close()));
  }
}
