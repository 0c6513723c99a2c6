import { constants, type Stats } from 'node:fs';
import { chmod, chown, lstat } from 'node:fs/promises';
import { WINDOWS } from '../../disk/calls.js';
import type { Root, Site } from '../names/root.js';

const SETGID = 0o2000;

/** Whether `inherit` has anything to do. */
function needsInheriting(made: Stats, { stats, folderStats }: Site): boolean {
  if (WINDOWS) return false;
  if (!stats?.isFile() || !made.isFile()) return (folderStats.mode & SETGID) !== 0 && made.gid !== folderStats.gid;
  return (made.mode & 0o7777) !== (stats.mode & 0o777) || made.uid !== stats.uid || made.gid !== stats.gid;
}

/**
 * Gives something made in the staging folder what it would have had if it were written in place: the permissions and
 * owner of the file that it replaces, or the group of its folder. Setuid and setgid do not pass to new content.
 */
export async function inherit(location: string, made: Stats, site: Site): Promise<void> {
  if (!needsInheriting(made, site)) return;
  const old = site.stats?.isFile() && made.isFile() ? site.stats : undefined;
  const group = old?.gid ?? site.folderStats.gid;
  // Only root may give a file away, and some disks have no owners or modes at all.
  await chown(location, old?.uid ?? -1, group)
    .catch(() => chown(location, -1, group))
    .catch(() => {});
  if (!old) return;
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
