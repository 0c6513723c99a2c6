import { constants, type Stats } from 'node:fs';
import { chmod, chown, lstat } from 'node:fs/promises';
import type { Root, Site } from '../names/root.js';

/** Whether `inherit` has anything to do. */
function needsInheriting(made: Stats, { stats, volume }: Site): boolean {
  if (!stats?.isFile() || !made.isFile() || (volume.known && volume.modes !== 'kept')) return false;
  return (made.mode & 0o7777) !== (stats.mode & 0o777) || made.uid !== stats.uid || made.gid !== stats.gid;
}

/** Gives a file the permissions and owner of the one that it replaces. Setuid and setgid do not pass to new content. */
export async function inherit(location: string, made: Stats, site: Site): Promise<void> {
  const old = site.stats;
  if (!old || !needsInheriting(made, site)) return;
  // Only root may give a file away.
  await chown(location, old.uid, old.gid)
    .catch(() => chown(location, -1, old.gid))
    .catch(() => {});
  await chmod(location, old.mode & 0o777).catch((error: unknown) => {
    if ((made.mode & 0o777 & ~old.mode) !== 0) throw error;
  });
}

/** A rename would replace a read-only file without asking. */
export async function requireWritable(root: Root, { location, stats }: Site): Promise<void> {
  if (stats?.isFile()) await root.disk.access(location, constants.W_OK);
}

/** Runs a step that puts `location` in the site's place, with `inherit` before it, and undoes that if the step fails. */
export async function inheriting(location: string, site: Site, step: () => Promise<void>): Promise<void> {
  const before = await lstat(location);
  if (before.isSymbolicLink() || !needsInheriting(before, site)) return step();
  try {
    await inherit(location, before, site);
    await step();
  } catch (error) {
    await Promise.allSettled([
      chown(location, before.uid, before.gid).finally(() => chmod(location, before.mode & 0o7777)),
    ]);
    throw error;
  }
}
