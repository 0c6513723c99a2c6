import { constants } from 'node:fs';
import { copyFile, open } from 'node:fs/promises';
import { pooledDisk, writeFully } from '../../disk/calls.js';
import type { Volume } from '../../disk/volume.js';

const CHUNK_BYTES = 2 ** 20;

/** Copies a file's bytes to a new file (`wx`) or into an empty one (`r+`), sharing blocks where the disk can. */
export async function copyContent(
  from: string | Buffer,
  to: string | Buffer,
  volume: Volume,
  flags: 'wx' | 'r+',
): Promise<void> {
  // `copyFile` also sets the mode, and fails where a disk's one fixed owner does not allow that.
  if (volume.modes !== 'refused')
    return copyFile(from, to, constants.COPYFILE_FICLONE | (flags === 'wx' ? constants.COPYFILE_EXCL : 0));
  const source = await open(from);
  try {
    const { mode, size } = await source.stat();
    const target = await open(to, flags, (mode & 0o777) | 0o600);
    try {
      const buffer = Buffer.allocUnsafe(Math.min(size + 1, CHUNK_BYTES));
      for (let done = 0, count = -1; count !== 0; done += count) {
        count = await pooledDisk.read(source.fd, buffer, done);
        await writeFully(pooledDisk, target.fd, [buffer.subarray(0, count)], done);
      }
    } finally {
      await target.close();
    }
  } finally {
    await source.close();
  }
}
