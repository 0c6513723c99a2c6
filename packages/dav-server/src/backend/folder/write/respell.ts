import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import { joinPath, parentOf } from '../../../paths.js';
import { syncFolder } from '../../disk/calls.js';
import { requireStorable, type Site } from '../names/root.js';
import type { Intent } from '../recovery/intents.js';
import { rename } from './rename.js';
import { referTo } from './scratch.js';
import type { Workshop } from './workshop.js';

/**
 * Gives a name another spelling that its disk takes for the same name. That goes by way of a scratch name, because
 * asked directly, many disks report success and do nothing.
 */
export async function respell(workshop: Workshop, source: Site, name: string): Promise<void> {
  const { root, state, scratch, fsync } = workshop;
  const { volume } = source;
  requireStorable(name, volume);
  const path = joinPath(parentOf(source.path), name);
  const carry = { from: source.path, to: path, recursive: true, move: true };
  const via = await scratch.allocate(source);
  let at = source.location;
  const goTo = async (location: string): Promise<void> => {
    try {
      for (const next of at === via.location ? [location] : [via.location, location]) {
        await rename(workshop, volume, at, next);
        at = next;
      }
    } finally {
      root.changed(source, undefined);
    }
  };

  const id = randomUUID();
  try {
    await state.intend(id, { kind: 'respell', mount: source.mount, via: referTo(via), carry } satisfies Intent);
    await root.gaps.during(source.path, () => goTo(root.locationOf(path)));
    if (fsync) await Promise.all([...new Set([source.folder, dirname(via.location)])].map(syncFolder));
    const to = (await root.stat(path))?.path ?? path;
    const durable = state.settle(id, to === source.path ? undefined : { ...carry, to });
    at = source.location;
    await durable;
  } catch (error) {
    // If this fails too, the intent stays for the next start.
    if (at !== source.location) await root.gaps.during(source.path, () => goTo(source.location));
    await scratch.forget(id);
    await scratch.forget(via.beside);
    throw error;
  }
  await scratch.forget(via.beside);
}
