import { randomUUID } from 'node:crypto';
import { constants, createReadStream, type Stats } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { DavError } from '../../../errors.js';
import { pooledDisk, syncFolder, writeFully } from '../../disk/calls.js';
import type { Entry } from '../../types.js';
import type { Site } from '../names/root.js';
import type { Intent } from '../recovery/intents.js';
import { undoPatch } from '../recovery/undo.js';
import { copyContent } from './copy-content.js';
import { referTo, type Scratch } from './scratch.js';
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
    await stamp(pooledDisk, file.fd, span.modified);
    if (fsync) await file.sync();
    return await file.stat();
  } finally {
    await file.close();
  }
}

/** Costs the whole file, unless the disk can share blocks, but nobody sees the old version change. */
async function patchCopy(workshop: Workshop, site: Site, old: Stats, span: Splice): Promise<Entry> {
  const place = await workshop.scratch.make(site, 'file', (old.mode & 0o666) | 0o600);
  const { location } = place;
  try {
    await pooledDisk.close(place.fd ?? -1);
    await copyContent(site.location, location, site.volume, 'r+');
    const stats = await splice(location, PATCH_FLAGS, span, workshop.fsync);
    const copy = { size: stats.size, place, stats, modified: span.modified, placed: false, async discard() {} };
    return await commitUpload(workshop, site, copy);
  } finally {
    await workshop.scratch.discard(place);
  }
}

/** Costs the chunk. What it overwrites is saved first, so that a failure or the start after a crash can undo it. */
async function patchInPlace(workshop: Workshop, site: Site, old: Stats, span: Splice, from: Scratch): Promise<void> {
  const { scratch, state, fsync } = workshop;
  const { offset } = span;
  const overwritten = Math.min(span.length, old.size - offset);
  const saved = await scratch.allocate(site);
  const intent = {
    kind: 'patch',
    mount: site.mount,
    path: site.path,
    ino: site.volume.lastingIds ? old.ino : undefined,
    size: old.size,
    modified: old.mtimeMs,
    offset,
    end: offset + span.length,
    started: Date.now(),
    saved: overwritten > 0 ? referTo(saved) : undefined,
    incoming: referTo(from),
  } satisfies Intent;
  const id = randomUUID();
  let undone = true;
  try {
    if (overwritten > 0) {
      await splice(
        saved.location,
        'wx',
        { source: site.location, start: offset, length: overwritten, offset: 0 },
        fsync,
      );
    }
    if (fsync && (overwritten > 0 || !site.volume.lastingIds)) await syncFolder(dirname(saved.location));
    await state.intend(id, intent);
    try {
      await splice(site.location, PATCH_FLAGS, span, fsync);
      await state.settle(id);
    } catch (error) {
      undone = false;
      undoPatch(site.location, intent, overwritten > 0 ? saved.location : undefined);
      undone = true;
      await scratch.forget(id);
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

  const span = { source: upload.place.location, start: 0, length: upload.size, offset, modified: upload.modified };
  // A second hard link is often a backup, and a running download must end as it began.
  if (site.keepAt || old.nlink > 1 || (offset < old.size && readers.isBeingRead(old)))
    return patchCopy(workshop, site, old, span);
  await readers.during(old, patchInPlace(workshop, site, old, span, upload.place));
  return entryAfterWrite(workshop, site);
}
