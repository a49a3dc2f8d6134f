/** One run at a time. Calls during a run lead to one more after it. */
export function serially(task: () => Promise<void>): () => Promise<void> {
  const inTurn = queue();
  let waiting: Promise<void> | undefined;
  return () =>
    (waiting ??= inTurn(() => {
      waiting = undefined;
      return task();
    }));
}

/** Returns a function that starts each task once those given before it have ended. */
export function queue(): <Result>(task: () => Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(task);
    last = result.catch(() => {});
    return result;
  };
}
