import type { Stats } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DavEntry } from '@sabrewing/dav-client';

const secondOf = (date: Date | undefined): number => Math.floor(Number(date) / 1000);

/** Whether two files have one size and one modified time, to the second, which is all that WebDAV tells. */
export function isUnchanged(local: Stats | undefined, remote: DavEntry | undefined): boolean {
  return local !== undefined && local.size === remote?.size && secondOf(local.mtime) === secondOf(remote.modified);
}

/** Waits out the second in which a file last changed. One more change in it would pass for none in the next run. */
export async function settled(modified: Date | undefined): Promise<void> {
  // File times come from a clock that may lag by a tick.
  const wait = (secondOf(modified) + 1) * 1000 + 20 - Date.now();
  if (wait > 0 && wait < 1100) await sleep(wait);
}

/** Equal for two names that some disk or server takes for one. */
export const folded = (name: string): string => name.normalize('NFKC').toLowerCase().toUpperCase();

/** Whether it is what an interrupted `get` leaves beside its target. */
export const isDownloadPart = (name: string): boolean => /\.SABREWING-PART(?:\.JSON|\.LOCK2?)?$/.test(folded(name));
