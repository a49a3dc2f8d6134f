/** Wraps a task so that it never overlaps itself. Calls during a run schedule one more run. */
export function serially(task: () => Promise<void>): () => Promise<void> {
  const inTurn = queue();
  let waiting: Promise<void> | undefined;
  return () =>
    (waiting ??= inTurn(() => {
      waiting = undefined;
      return task();
    }));
}

/** Returns a function that runs tasks one after another, in the order of the calls. */
export function queue(): <Result>(task: () => Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(task);
    last = result.catch(() => {});
    return result;
  };
}
