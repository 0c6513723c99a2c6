import { randomUUID } from 'node:crypto';
import { link, lstat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pooledDisk, syncFolder } from '../../disk/calls.js';
import type { Carry } from '../../state/state.js';
import type { Site } from '../names/root.js';
import { type Intent, referTo } from '../recovery/recovery.js';
import type { Workshop } from './workshop.js';

export interface Installation {
  /** The location of what is to be renamed into place. */
  incoming: string;
  target: Site;
  carry: Carry;
  /** The source of a move between disks, which goes once its copy is in place. */
  original?: Site | undefined;
}

/**
 * Renames a file or tree into place and lets properties and locks follow. What it replaces is only set aside until all
 * has succeeded. A failure puts everything back, and after a crash the next start does the same or finishes the job.
 */
export async function install(workshop: Workshop, { incoming, target, carry, original }: Installation): Promise<void> {
  const { state, scratch, fsync } = workshop;
  const arriving = await lstat(incoming);
  const inOneStep = !target.stats || (!target.stats.isDirectory() && !arriving.isDirectory());
  const sync = async (): Promise<void> => {
    const folders = new Set([target.folder, dirname(incoming), original?.folder ?? target.folder]);
    if (fsync) await Promise.all([...folders].map(syncFolder));
  };

  if (inOneStep && !original && !state.holds(carry.from) && !state.holds(carry.to)) {
    await pooledDisk.rename(incoming, target.location);
    return sync();
  }

  const id = randomUUID();
  const aside = target.stats && (await scratch.allocate(target));
  const bin = original && (await scratch.allocate(original));
  const undo: [from: string, to: string][] = [];
  const rename = async (from: string, to: string): Promise<void> => {
    await pooledDisk.rename(from, to);
    undo.unshift([to, from]);
  };
  const tidy = async (): Promise<void> => {
    for (const place of [aside, bin]) if (place) await scratch.discard(place);
  };

  try {
    await state.intend(id, {
      kind: 'install',
      ino: arriving.ino,
      aside: aside && referTo(aside),
      carry,
    } satisfies Intent);
    if (aside) {
      // A second link keeps the old file without its name ever being empty. Not every disk has links.
      const keep = inOneStep && target.stats?.isFile() ? link(target.location, aside.location) : Promise.reject();
      await keep.then(
        () => undo.unshift([aside.location, target.location]),
        () => rename(target.location, aside.location),
      );
    }
    await rename(incoming, target.location);
    if (original && bin) {
      await sync();
      await rename(original.location, bin.location);
    }
    await sync();
    const durable = state.settle(id, carry);
    undo.length = 0;
    await durable;
  } catch (error) {
    // If this fails too, the intent and what was set aside stay for the next start.
    for (const [from, to] of undo) await pooledDisk.rename(from, to);
    await scratch.forget(id);
    await tidy();
    throw error;
  }
  await tidy();
}
