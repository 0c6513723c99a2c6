import { unlink } from 'node:fs/promises';
import { DavError } from '../../../errors.js';
import { patiently } from '../../disk/busy.js';
import { syncFolder } from '../../disk/calls.js';
import { toDavError } from '../../disk/errors.js';
import { removeTree } from '../../disk/trees.js';
import type { Site } from '../names/root.js';
import { isUncopyable } from './copy-tree.js';
import { isStuck, lift } from './lift.js';
import { rename } from './rename.js';
import type { Scratch } from './scratch.js';
import type { Workshop } from './workshop.js';

async function takeOut(workshop: Workshop, site: Site, bin: Scratch): Promise<void> {
  const away = (): Promise<void> => rename(workshop, site.volume, site.location, bin.location);
  await away().catch(async (error: unknown) => {
    if (!isStuck(error, site)) throw error;
    await lift(workshop, site).then(away, (cause: unknown) => {
      // If no copy can be made, for want of room or because of special files, it goes piece by piece after all.
      const refusal = toDavError(cause);
      if (refusal instanceof DavError && (refusal.status === 507 || isUncopyable(cause)))
        return removeTree(site.location);
      throw cause;
    });
  });
}

/** Removes what is at the site. `track` runs the step that takes its name away. */
export async function remove(
  workshop: Workshop,
  site: Site,
  track: (detach: () => Promise<void>) => Promise<void>,
): Promise<void> {
  const { root, scratch, readers, fsync } = workshop;
  const { stats, volume } = site;
  // A tree leaves in one rename, so that a failure or a crash cannot leave half of it. So does an open file on a disk
  // that would keep its name taken.
  const renamed = stats?.isDirectory() || (stats && volume.openFiles !== 'free' && readers.isBeingRead(stats));
  const bin = renamed ? await scratch.allocate(site) : undefined;
  try {
    await track(() => (bin ? takeOut(workshop, site, bin) : patiently(volume, () => unlink(site.location))));
    root.changed(site, false);
    if (fsync) await syncFolder(site.folder);
  } finally {
    if (bin) await scratch.discard(bin);
  }
}
