import { constants, type Stats } from 'node:fs';
import { access, chmod, chown, lstat, readdir } from 'node:fs/promises';
import { sep } from 'node:path';
import { DavError } from '../../errors.js';
import { WINDOWS } from './disk.js';
import type { Root, Site } from './root.js';

const SETGID = 0o2000;

/** Names as bytes, so that those that are not UTF-8 survive. */
export function below(folder: Buffer, name: Buffer): Buffer {
  return Buffer.concat([folder, Buffer.from(sep), name]);
}

/** Whether `inherit` has anything to do. */
export function needsInheriting(made: Stats, { stats, folderStats }: Site): boolean {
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

/** Throws unless all of it could be deleted. We delete by one rename, which would get past a protected subfolder. */
export async function requireRemovable({ location, stats, folder, folderStats }: Site): Promise<void> {
  await access(folder, constants.W_OK);
  const folders: Buffer[] = stats?.isDirectory() ? [Buffer.from(location)] : [];
  for (let next = folders.pop(); next; next = folders.pop()) {
    if ((await lstat(next)).dev !== folderStats.dev) throw new DavError(403, 'Another disk is mounted in there');
    const members = await readdir(next, { withFileTypes: true, encoding: 'buffer' });
    if (members.length > 0) await access(next, constants.W_OK | constants.X_OK);
    for (const member of members) if (member.isDirectory()) folders.push(below(next, Buffer.from(member.name)));
  }
}
