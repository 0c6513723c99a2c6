import { constants, createReadStream, type Stats } from 'node:fs';
import { copyFile, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { DavError } from '../../../errors.js';
import { pooledDisk, syncFolder, writeFully } from '../../disk/calls.js';
import type { Entry } from '../../types.js';
import type { Site } from '../names/root.js';
import { type Intent, referTo, undoPatch } from '../recovery/recovery.js';
import { commitUpload, entryAfterWrite, stamp, type Upload } from './upload.js';
import type { Workshop } from './workshop.js';

const PATCH_FLAGS = constants.O_RDWR | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

interface Splice {
  source: string;
  start: number;
  length: number;
  offset: number;
  modified?: number | undefined;
}

/** Writes a span of one file into another, and makes that at least as long as the span reaches. */
async function splice(target: string, flags: number | string, span: Splice, fsync: boolean): Promise<Stats> {
  const { source, start, length, offset } = span;
  const file = await open(target, flags, 0o600);
  try {
    let position = offset;
    const chunks =
      length > 0 ? createReadStream(source, { start, end: start + length - 1, highWaterMark: 2 ** 20 }) : [];
    for await (const chunk of chunks) {
      await writeFully(pooledDisk, file.fd, [chunk], position);
      position += chunk.length;
    }
    if ((await file.stat()).size < position) await file.truncate(position);
    // Only its owner may set a file's times. The write has already set the present.
    await Promise.allSettled([stamp(pooledDisk, file.fd, span.modified)]);
    if (fsync) await file.sync();
    return await file.stat();
  } finally {
    await file.close();
  }
}

/** Costs the whole file, unless the disk can share blocks, but nobody sees the old version change. */
async function patchCopy(workshop: Workshop, site: Site, span: Splice): Promise<Entry> {
  const place = await workshop.scratch.allocate(site);
  const { location } = place;
  try {
    await copyFile(site.location, location, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    const stats = await splice(location, PATCH_FLAGS, span, workshop.fsync);
    const copy = { size: stats.size, location, stats, modified: span.modified, placed: false, async discard() {} };
    return await commitUpload(workshop, site, copy);
  } finally {
    await workshop.scratch.discard(place);
  }
}

/** Costs the chunk. What it overwrites is saved first, so that a failure or the start after a crash can undo it. */
async function patchInPlace(workshop: Workshop, site: Site, old: Stats, span: Splice): Promise<void> {
  const { scratch, state, fsync } = workshop;
  const { offset } = span;
  const overwritten = Math.min(span.length, old.size - offset);
  const saved = await scratch.allocate(site);
  const intent = {
    kind: 'patch',
    path: site.path,
    ino: old.ino,
    size: old.size,
    modified: old.mtimeMs,
    offset,
    end: offset + span.length,
    started: Date.now(),
    saved: overwritten > 0 ? referTo(saved) : undefined,
  } satisfies Intent;
  let undone = true;
  try {
    if (overwritten > 0) {
      await splice(
        saved.location,
        'wx',
        { source: site.location, start: offset, length: overwritten, offset: 0 },
        fsync,
      );
      if (fsync) await syncFolder(dirname(saved.location));
    }
    await state.intend(saved.name, intent);
    try {
      await splice(site.location, PATCH_FLAGS, span, fsync);
      await state.settle(saved.name);
    } catch (error) {
      undone = false;
      undoPatch(site.location, intent, overwritten > 0 ? saved.location : undefined);
      undone = true;
      await scratch.forget(saved.name);
      throw error;
    }
  } finally {
    if (undone) await scratch.discard(saved);
  }
}

export async function patchFile(workshop: Workshop, site: Site, upload: Upload, offset: number): Promise<Entry> {
  const { readers } = workshop;
  const old = site.stats;
  if (!old?.isFile()) throw new DavError(409, 'The file is no longer there');

  const span = { source: upload.location, start: 0, length: upload.size, offset, modified: upload.modified };
  // A second hard link is often a backup, and a running download must end as it began.
  if (old.nlink > 1 || (offset < old.size && readers.isBeingRead(old))) return patchCopy(workshop, site, span);
  await readers.during(old, patchInPlace(workshop, site, old, span));
  return entryAfterWrite(workshop, site);
}
