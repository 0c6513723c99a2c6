import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import { syncFolder } from '../../disk/calls.js';
import { codeOf } from '../../disk/errors.js';
import { removeTree } from '../../disk/trees.js';
import type { Site } from '../names/root.js';
import type { Intent } from '../recovery/intents.js';
import { restoreMissing } from '../recovery/undo.js';
import { copyTree } from './copy-tree.js';
import { rename } from './rename.js';
import { referTo } from './scratch.js';
import { requireRemovable } from './tree-checks.js';
import type { Workshop } from './workshop.js';

/** Whether the error says that this folder cannot be renamed at all, as in a lower layer of overlayfs. */
export function isStuck(error: unknown, { location, stats }: Site): boolean {
  const from = error instanceof Error && 'path' in error ? error.path : undefined;
  return codeOf(error) === 'EXDEV' && from === location && stats?.isDirectory() === true;
}

/** Swaps a stuck folder for a copy of it, which can be renamed. To a client, and after a crash, nothing has changed. */
export async function lift(workshop: Workshop, site: Site): Promise<void> {
  const { root, state, scratch, fsync } = workshop;
  const { path, location, volume } = site;
  await requireRemovable(site);
  const copy = await copyTree(workshop, site, site, { recursive: true, moving: true });
  const id = randomUUID();
  let whole = true;
  try {
    if (fsync) await syncFolder(dirname(copy.location));
    await state.intend(id, { kind: 'lift', mount: site.mount, path, copy: referTo(copy) } satisfies Intent);
    await root.gaps.during(path, async () => {
      whole = false;
      try {
        await removeTree(location);
        await rename(workshop, volume, copy.location, location);
      } catch (error) {
        restoreMissing(Buffer.from(copy.location), Buffer.from(location));
        whole = true;
        throw error;
      }
      whole = true;
    });
    if (fsync) await syncFolder(site.folder);
  } finally {
    // Otherwise the intent and the copy stay for the next start.
    if (whole) await scratch.forget(id).then(() => scratch.discard(copy));
  }
}
