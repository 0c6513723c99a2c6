import { isPassing } from '../dav.js';

const MAX_SETBACKS = 12;
const MAX_PAUSE_MS = 15_000;

/** One file on its way. */
export interface Transfer {
  file: File;
  href: string;
  signal: AbortSignal;
  /** How many of the file's bytes the server has. It goes back after a setback. */
  onProgress(bytes: number): void;
  onWaiting(isWaiting: boolean): void;
}

/** Ends early when the browser gets a network back, or the upload is cancelled. */
function pause(ms: number, signal: AbortSignal): Promise<void> {
  const over = new AbortController();
  return new Promise<unknown>((resolve) => {
    setTimeout(resolve, ms);
    addEventListener('online', resolve, { signal: over.signal });
    signal.addEventListener('abort', resolve, { signal: over.signal });
  }).then(() => over.abort());
}

/** Tries a step again while the server cannot be reached: for two minutes, and for as long as the browser is offline. */
export async function patiently<T>(
  { file, signal, onWaiting }: Transfer,
  step: (isRepeat: boolean) => Promise<T>,
): Promise<T> {
  for (let setbacks = 0, isRepeat = false; ; isRepeat = true) {
    signal.throwIfAborted();
    try {
      return await step(isRepeat);
    } catch (error) {
      if (signal.aborted || !isPassing(error) || setbacks >= MAX_SETBACKS) throw error;
      // A browser reports a file that it can no longer read as it does a dropped connection.
      await file
        .slice(0, 1)
        .arrayBuffer()
        .catch(() => {
          throw new Error('The file has been changed or removed on this computer.');
        });
      if (navigator.onLine) setbacks++;
      onWaiting(true);
      await pause(navigator.onLine ? Math.min(250 * 2 ** setbacks, MAX_PAUSE_MS) : MAX_PAUSE_MS, signal);
      onWaiting(false);
    }
  }
}
