import { randomUUID } from 'node:crypto';
import { link, lstat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { nameOf } from '../../../paths.js';
import { isBusy } from '../../disk/busy.js';
import { pooledDisk, syncFolder } from '../../disk/calls.js';
import type { Volume } from '../../disk/volume.js';
import type { Carry } from '../../state/state.js';
import type { Site } from '../names/root.js';
import type { Intent, Reference } from '../recovery/intents.js';
import { rename } from './rename.js';
import { referTo } from './scratch.js';
import type { Workshop } from './workshop.js';

export interface Installation {
  /** The location of what is to be renamed into place, and the same in an intent's terms. */
  incoming: string;
  reference: Reference;
  target: Site;
  /** Without it, the target keeps its properties and locks. */
  carry?: Carry | undefined;
  /** The source of a move between disks, which goes once its copy is in place. */
  original?: Site | undefined;
}

/** Tries to do it in one rename, which a disk that holds on to open files may refuse. */
async function renameOver(workshop: Workshop, { incoming, target }: Installation): Promise<boolean> {
  const { stats, volume, location } = target;
  if (!stats || volume.openFiles === 'free') return rename(workshop, volume, incoming, location).then(() => true);
  if (workshop.readers.isBeingRead(stats)) return false;
  try {
    // Some of these disks remove the old name first.
    await workshop.root.gaps.during(target.path, () =>
      workshop.readers.across(incoming, location, async () => pooledDisk.rename(incoming, location), false),
    );
    return true;
  } catch (error) {
    if (isBusy(error, volume)) return false;
    throw error;
  }
}

/** The carry with the destination as the disk lists it, now that it is there. */
async function asStored({ root }: Workshop, { target, carry }: Installation): Promise<Carry | undefined> {
  if (!carry || target.stats || target.volume.keepsSpelling) return carry;
  return { ...carry, to: (await root.stat(carry.to))?.path ?? carry.to };
}

/**
 * Renames a file or tree into place and lets properties and locks follow. What it replaces is only set aside until all
 * has succeeded. A failure puts everything back, and after a crash the next start does the same or finishes the job.
 */
export async function install(workshop: Workshop, installation: Installation): Promise<void> {
  const { root, state, scratch, fsync } = workshop;
  const { incoming, target, carry, original } = installation;
  const { volume } = target;
  const arriving = await lstat(incoming);
  const inOneStep = !target.stats || (!target.stats.isDirectory() && !arriving.isDirectory());
  const sync = async (): Promise<void> => {
    const folders = new Set([target.folder, dirname(incoming), original?.folder ?? target.folder]);
    if (target.keepAt) folders.add(target.keepAt.folder);
    if (fsync) await Promise.all([...folders].map(syncFolder));
  };

  const { keepAt } = target;
  const alone = !original && !keepAt && !(carry && (state.holds(carry.from) || state.holds(carry.to)));
  if (inOneStep && alone && (await renameOver(workshop, installation))) {
    root.changed(target, true);
    return sync();
  }

  const id = randomUUID();
  const kept = keepAt && { name: nameOf(keepAt.path), location: keepAt.location, beside: keepAt.path };
  const keep = keepAt && { from: target.path, to: keepAt.path, recursive: true, move: false };
  const aside = target.stats && (kept ?? (await scratch.allocate(target)));
  const bin = original && (await scratch.allocate(original));
  const undo: [on: Volume, from: string, to: string][] = [];
  const step = async (on: Volume, from: string, to: string): Promise<void> => {
    await rename(workshop, on, from, to);
    undo.unshift([on, to, from]);
  };
  const putBack = async (): Promise<void> => {
    for (let next = undo[0]; next; undo.shift(), next = undo[0]) await rename(workshop, ...next);
    root.changed(target, undefined);
  };
  const tidy = async (done: boolean): Promise<void> => {
    for (const place of [done && kept ? undefined : aside, bin]) if (place) await scratch.discard(place);
  };
  const swap = async (): Promise<void> => {
    if (aside) {
      // A second link keeps the old file without its name ever being empty.
      const linkable = inOneStep && target.stats?.isFile() && volume.lastingIds && volume.openFiles === 'free';
      await (linkable ? link(target.location, aside.location) : Promise.reject()).then(
        () => undo.unshift([volume, aside.location, target.location]),
        () => step(volume, target.location, aside.location),
      );
    }
    await step(volume, incoming, target.location).catch(async (error: unknown) => {
      await putBack();
      throw error;
    });
    root.changed(target, true);
  };

  try {
    await state.intend(id, {
      kind: 'install',
      mount: target.mount,
      path: target.path,
      ino: volume.lastingIds ? arriving.ino : undefined,
      incoming: installation.reference,
      size: arriving.isFile() ? arriving.size : undefined,
      aside: aside && referTo(aside),
      keep,
      carry,
    } satisfies Intent);
    await root.gaps.during(target.path, swap);
    if (original && bin) {
      await sync();
      await step(original.volume, original.location, bin.location);
    }
    await sync();
    const durable = state.settle(id, keep, await asStored(workshop, installation));
    undo.length = 0;
    await durable;
  } catch (error) {
    // If this fails too, the intent and what was set aside stay for the next start.
    await root.gaps.during(target.path, putBack);
    await scratch.forget(id);
    await tidy(false);
    throw error;
  }
  await tidy(true);
}
