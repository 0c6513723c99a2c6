import { patiently } from '../../disk/busy.js';
import { pooledDisk } from '../../disk/calls.js';
import type { Volume } from '../../disk/volume.js';
import type { Workshop } from './workshop.js';

/** A rename that no download of ours can stop, although Windows and SMB refuse it for a folder with an open file. */
export async function rename({ readers }: Workshop, volume: Volume, from: string, to: string): Promise<void> {
  const step = async (): Promise<void> => pooledDisk.rename(from, to);
  return volume.openFiles === 'held' ? patiently(volume, (again) => readers.across(from, to, step, again)) : step();
}
