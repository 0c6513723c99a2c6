import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from './errors.js';
import type { Volume } from './volume.js';

/** Whether the error may only mean that somebody has the file open. Windows has no code of its own for that. */
export function isBusy(error: unknown, { openFiles }: Volume): boolean {
  return openFiles === 'held' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');
}

/** Goes on trying for about a second, since a virus scanner or an indexer holds a file only for a moment. */
export async function patiently(volume: Volume, step: (again: boolean) => Promise<void>): Promise<void> {
  for (let delay = 5; ; delay *= 2) {
    try {
      return await step(delay > 5);
    } catch (error) {
      if (delay > 1000 || !isBusy(error, volume)) throw error;
      await sleep(delay);
    }
  }
}
