import { ensure } from '../../base/timing/compute-once.ts';

/**
 * The messages that were printed for each project, with the plugin that last reported each.
 * A framework runs several plugins, for its client and its servers.
 */
const printedByRoot = new Map<string, Map<string, Messages>>();

/** Prints a message once while its cause lasts, and not at every rebuild or for every plugin of the app. */
export class Messages {
  private readonly printed: Map<string, Messages>;
  private reportedInThisBuild = new Set<string>();

  constructor(root: string) {
    this.printed = ensure(printedByRoot, root, () => new Map());
  }

  /** Forgets the messages that the last build did not repeat, so that they are printed if they come back. */
  startBuild(): void {
    for (const [message, reporter] of this.printed)
      if (reporter === this && !this.reportedInThisBuild.has(message)) this.printed.delete(message);
    this.reportedInThisBuild = new Set();
  }

  printOnce(message: string, print: (line: string) => void): void {
    if (!this.printed.has(message)) print(`[iconweld] ${message}`);
    this.printed.set(message, this);
    this.reportedInThisBuild.add(message);
  }
}
