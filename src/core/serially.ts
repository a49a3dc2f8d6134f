/** One run at a time. Calls during a run lead to one more after it. */
export function serially(task: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> = Promise.resolve();
  let waiting: Promise<void> | undefined;
  return () =>
    (waiting ??= running =
      running
        .catch(() => {})
        .then(() => {
          waiting = undefined;
          return task();
        }));
}
