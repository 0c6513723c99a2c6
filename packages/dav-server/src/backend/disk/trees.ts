import type { Dirent } from 'node:fs';
import { chmod, lstat, opendir, rmdir, unlink } from 'node:fs/promises';
import { sep } from 'node:path';
import { Turns } from '../../turns.js';
import { codeOf } from './errors.js';

// Work on whole trees, in constant memory. Names are bytes, so that those that are not UTF-8 survive.

const BATCH_SIZE = 128;
const MAX_PASSES = 20;

/** All work on trees shares half of Node's four threads, so that a small write never queues behind it. */
const threads = new Turns(2);

export type Member = Dirent<Buffer>;

export function below(folder: Buffer, name: Buffer | string): Buffer {
  return Buffer.concat([folder, Buffer.from(sep), Buffer.from(name)]);
}

/** A folder's members in batches. */
export async function* membersOf(folder: Buffer): AsyncGenerator<Member[]> {
  // Node takes this encoding here, although its types do not.
  const names = await opendir(folder, { bufferSize: BATCH_SIZE, encoding: 'buffer' as BufferEncoding });
  let batch: Member[] = [];
  for await (const member of names as AsyncIterable<unknown> as AsyncIterable<Member>) {
    if (batch.push(member) < BATCH_SIZE) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Visits a folder's members: folders one by one, and the rest a few at a time. After a failure, nothing still runs. */
export async function visitMembers(folder: Buffer, visit: (member: Member) => Promise<void>): Promise<void> {
  for await (const batch of membersOf(folder)) {
    const files = batch.filter((member) => !member.isDirectory());
    const work = async (): Promise<void> => {
      try {
        for (let file = files.pop(); file; file = files.pop()) await threads.run('', visit.bind(undefined, file));
      } finally {
        files.length = 0;
      }
    };
    for (const result of await Promise.allSettled([work(), work()])) {
      if (result.status === 'rejected') throw result.reason;
    }
    for (const member of batch) if (member.isDirectory()) await visit(member);
  }
}

function unlessGone(error: unknown): undefined {
  if (codeOf(error) === 'ENOENT') return undefined;
  throw error;
}

async function removeFolder(folder: Buffer): Promise<void> {
  let removed = 0;
  const empty = (): Promise<void> =>
    visitMembers(folder, async (member) => {
      const location = below(folder, member.name);
      await (member.isDirectory() ? removeFolder(location) : unlink(location)).catch(unlessGone);
      removed++;
    });
  // Some disks skip names in a folder that changes while it is read. A ghost comes back as often as it is removed.
  for (let pass = 1; ; pass++) {
    removed = 0;
    await empty().catch(async (error: unknown) => {
      if (codeOf(error) !== 'EACCES') throw error;
      await chmod(folder, 0o700).then(empty);
    });
    try {
      return await rmdir(folder);
    } catch (error) {
      if (codeOf(error) !== 'ENOTEMPTY' || removed === 0 || pass === MAX_PASSES) throw error;
    }
  }
}

/** Removes a file or a tree if it is there, also one whose folders are not writable. */
export async function removeTree(location: string): Promise<void> {
  const stats = await lstat(location).catch(unlessGone);
  if (stats) await (stats.isDirectory() ? removeFolder(Buffer.from(location)) : unlink(location)).catch(unlessGone);
}
