const watchers = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `listener` when the signal aborts, and gives the function that cancels this. Any number of calls may share a
 * signal: it gets one listener, so Node does not warn of a leak.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  if (signal.aborted) {
    listener();
    return () => {};
  }
  const listeners = watchers.get(signal) ?? new Set();
  if (!watchers.has(signal)) {
    watchers.set(signal, listeners);
    const notify = (): void => {
      for (const each of listeners) each();
    };
    signal.addEventListener('abort', notify, { once: true });
  }
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Rejects with the signal's reason even if `work` ignores it. A result that comes too late goes to `discard`. */
export function raced<T>(work: Promise<T>, signal: AbortSignal | undefined, discard?: (late: T) => void): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stop = onAbort(signal, () => reject(signal.reason));
    work.then((value) => (signal.aborted ? discard?.(value) : resolve(value)), reject).finally(stop);
  });
}

/** Waits, and leaves no timer behind if the signal aborts. */
export function sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: NodeJS.Timeout;
  const waiting = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  return raced(waiting, signal).finally(() => clearTimeout(timer));
}
