import { mkdir } from 'node:fs/promises';
import { DavError } from '../../../errors.js';
import { syncFolder } from '../../disk/calls.js';
import { KEPT_FOLDER } from '../../place.js';
import type { Site } from '../names/root.js';
import { isUncopyable } from './copy-tree.js';
import { copy, duplicate } from './transfer.js';
import type { Workshop } from './workshop.js';

/** The site of a path in the kept folder. Only we may enter that, since what lies in it has left the folders that guarded it. */
export async function keptSite({ root, fsync }: Workshop, path: string): Promise<Site> {
  if (!(await root.folder(KEPT_FOLDER))) {
    await mkdir(root.locationOf(KEPT_FOLDER), { recursive: true, mode: 0o700 });
    root.spellings.index.forget('');
    if (fsync) await syncFolder(root.location);
  }
  const site = await root.site(path);
  if (site.stats) throw new DavError(409, 'Something is already kept under this name');
  return site;
}

/** Whether a rename can keep it. Through a second hard link, another program could go on changing it. */
export async function isKeptByRename({ scratch }: Workshop, site: Site, kept: Site): Promise<boolean> {
  return !(site.stats?.isFile() && site.stats.nlink > 1) && scratch.sameMount(kept, site);
}

/** Special files are left out, since they have no content. */
export async function keepCopy(workshop: Workshop, site: Site, kept: Site): Promise<void> {
  await duplicate(workshop, site, kept).catch((error: unknown) => {
    if (!isUncopyable(error)) throw error;
    return copy(workshop, site, kept, true);
  });
}
