import { randomUUID } from 'node:crypto';
import { createBody } from '@sabrewing/http-messages';
import { DavError, notFound } from '../../errors.js';
import { joinPath, parentOf, rebase, SCRATCH_PREFIX } from '../../paths.js';
import { trySettingTime } from '../set-time.js';
import type { Entry, Stores } from '../types.js';

type Side = Pick<Stores, 'files' | 'properties' | 'flush'>;

interface CarryOptions {
  recursive: boolean;
  /** The source is about to be removed: keep its times, and refuse rather than leave anything behind. */
  moving: boolean;
  /** Runs once the copy is in place. */
  finish: (() => Promise<void>) | undefined;
}

async function copyFile(source: Side, entry: Entry, target: Side, path: string, moving: boolean): Promise<void> {
  const file = await source.files.open(entry.linkTo ?? entry.path);
  if (!file) throw new DavError(409, 'Another program changed the source during the request');
  try {
    const { size: length, modified, mode } = file.entry;
    const content = createBody(length === 0 ? undefined : file.read({ start: 0, end: length - 1 }), { length });
    const staged = await target.files.stage(path, content, { length, mode, modified: moving ? modified : undefined });
    await target.files.write(path, staged).finally(() => staged.discard());
  } finally {
    await file.close();
  }
}

/** Copies from one backend to another. The copy is built under a scratch name, and takes its place only when whole. */
export async function carryOver(
  source: Side,
  from: string,
  target: Side,
  to: string,
  options: CarryOptions,
): Promise<void> {
  const { recursive, moving, finish } = options;
  const root = await source.files.stat(from);
  if (!root) throw notFound();
  const scratch = joinPath(parentOf(to), SCRATCH_PREFIX + randomUUID());
  const folders: Entry[] = [];

  async function copyBatch(batch: readonly Entry[]): Promise<void> {
    const properties = await source.properties.get(batch.map((entry) => entry.linkTo ?? entry.path));
    for (const entry of batch) {
      const path = rebase(entry.path, from, scratch);
      if (entry.linkTo !== undefined && (moving || entry.kind === 'folder')) {
        throw new DavError(409, 'This link cannot be carried to another mount');
      }
      if (await target.files.stat(path))
        throw new DavError(409, 'Two names in the source are one name at the destination');
      if (entry.kind === 'file') await copyFile(source, entry, target, path, moving);
      else await target.files.makeFolder(path, { mode: entry.mode });
      if (entry.kind === 'folder' && recursive) folders.push(entry);
      const own = properties.get(entry.linkTo ?? entry.path);
      if (own) await target.properties.update(path, own);
    }
  }

  const replaced = await target.files.stat(to);
  try {
    await copyBatch([root]);
    for (const folder of folders)
      for await (const batch of source.files.list(folder.path, { complete: moving })) await copyBatch(batch);
    // Last, since filling a folder changes its time.
    for (const { path, modified } of moving ? folders : [])
      await trySettingTime(target.files, rebase(path, from, scratch), modified);
    await target.files.move(scratch, to);
  } catch (error) {
    await Promise.allSettled([target.files.remove(scratch)]);
    throw error;
  }
  if (!finish) return;
  await target.flush?.();
  await finish().catch(async (error: unknown) => {
    // Take the copy back only if the original is certainly still there, and nothing else was in its place.
    if (!replaced && (await source.files.stat(from)))
      await Promise.allSettled([target.files.remove(to).then(() => target.flush?.())]);
    throw error;
  });
}
