const queues = new Map<unknown, Promise<unknown>>();

/** Runs `work` when all earlier work under the same key, in this process, has ended. */
export function inTurn<T>(key: unknown, work: () => Promise<T>): Promise<T> {
  const result = (queues.get(key) ?? Promise.resolve()).then(work);
  const leave = (): void => {
    if (queues.get(key) === tail) queues.delete(key);
  };
  const tail: Promise<void> = result.then(leave, leave);
  queues.set(key, tail);
  return result;
}
