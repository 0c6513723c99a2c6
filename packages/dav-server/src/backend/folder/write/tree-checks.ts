import { constants } from 'node:fs';
import { access, lstat, readlink, realpath } from 'node:fs/promises';
import { dirname, isAbsolute } from 'node:path';
import { DavError } from '../../../errors.js';
import { fold, isWithin } from '../../../paths.js';
import { pathTooLong } from '../../disk/errors.js';
import { MountTable } from '../../disk/mount-table.js';
import { below, type Member, membersOf } from '../../disk/trees.js';
import type { Root, Site } from '../names/root.js';

// A tree is deleted or moved by one rename, which looks at nothing inside it. These look first.

const STICKY = 0o1000;

const mounted = (): DavError => new DavError(403, 'Another disk or folder is mounted in there');

/** Each folder of a tree, first alone and then with each batch of its members. Links are not followed. */
async function* foldersIn(folder: Buffer, skipClosed = false): AsyncGenerator<[Buffer, Member[]]> {
  yield [folder, []];
  try {
    for await (const members of membersOf(folder)) {
      yield [folder, members];
      for (const member of members) if (member.isDirectory()) yield* foldersIn(below(folder, member.name), skipClosed);
    }
  } catch (error) {
    if (!skipClosed) throw error;
  }
}

/** Throws unless all of it could be deleted one by one. */
export async function requireRemovable({ location, stats, folder, folderStats }: Site): Promise<void> {
  await access(folder, constants.W_OK);
  if (!stats?.isDirectory()) return;
  if ((await MountTable.read()).within(location).length > 0) throw mounted();
  const user = process.geteuid?.() ?? 0;
  for await (const [current, members] of foldersIn(Buffer.from(location))) {
    const { dev, mode, uid } = await lstat(current);
    if (dev !== folderStats.dev) throw mounted();
    if (members.length > 0) await access(current, constants.W_OK | constants.X_OK);
    for (const { name } of mode & STICKY && user !== 0 && uid !== user ? members : []) {
      if ((await lstat(below(current, name))).uid !== user) throw new DavError(403, "Another owner's file is in there");
    }
  }
}

/** Throws if a copy or move would destroy what one of its links leads to, or put something out of reach. */
export async function requireTransferable(root: Root, source: string, target: Site): Promise<void> {
  const stats = await lstat(source);
  if (stats.isSymbolicLink() && dirname(source) !== target.folder && !isAbsolute(await readlink(source))) {
    throw new DavError(409, 'This is a link, and in another folder it would lead somewhere else');
  }
  const growth = Buffer.byteLength(target.location) - Buffer.byteLength(source);
  if (!stats.isDirectory() || (growth <= 0 && !target.stats)) return;
  for await (const [folder, members] of foldersIn(Buffer.from(source), true)) {
    for (const member of members) {
      if (growth > 0 && folder.length + 1 + member.name.length + growth > root.maxLocationBytes) throw pathTooLong();
      if (!target.stats || !member.isSymbolicLink()) continue;
      const end = await realpath(below(folder, member.name)).then(
        (real) => root.pathOf(real),
        () => undefined,
      );
      if (end !== undefined && isWithin(fold(end), fold(target.path))) {
        throw new DavError(409, 'The source holds a link to something that replacing the destination would destroy');
      }
    }
  }
}
