import { isDeepStrictEqual } from 'node:util';
import { WAITING } from '../postgres/pool.js';
import type { Services } from '../services.js';
import { type Extent, endOf, extentsBetween, overlay } from './extents.js';
import type { Holds } from './holds.js';
import { readExtents } from './read.js';
import type { Setbacks } from './setbacks.js';
import { Upload } from './upload.js';

/** An extent this long is worth a request of its own, and is never rewritten. */
const LARGE = 4 * 2 ** 20;
const MAX_SPAN = 2 * LARGE;
const MAX_GAP = 64 * 1024;
const FILES_PER_RUN = 100;

/** Neighbouring small extents, and the bytes from `start` up to `end` that they span. */
export interface Run {
  start: number;
  end: number;
  extents: Extent[];
}

export function runsIn(extents: readonly Extent[]): Run[] {
  const runs: Run[] = [];
  for (const extent of extents.filter(({ length }) => length < LARGE)) {
    const run = runs.at(-1);
    const end = endOf(extent);
    if (run && extent.start - run.end <= MAX_GAP && end - run.start <= MAX_SPAN) {
      run.extents.push(extent);
      run.end = end;
    } else runs.push({ start: extent.start, end, extents: [extent] });
  }
  return runs.filter((run) => run.extents.length > 1);
}

/** False if the file changed there meanwhile. */
async function mergeRun(services: Services, holds: Holds, entry: number, run: Run): Promise<boolean> {
  const content = readExtents(await services.bucket(), run.extents, { start: run.start, end: run.end - 1 });
  const upload = await new Upload(services, holds).receive(content);
  return services
    .transaction([], async ({ sql }) => {
      // Every write locks this row before it touches the extents.
      await sql('select from @.entries where id = $1 for no key update', [entry], WAITING);
      if (!isDeepStrictEqual(await extentsBetween(sql, entry, run.start, run.end), run.extents)) return false;
      await overlay(sql, entry, run.start, upload.offer());
      return true;
    })
    .finally(() => upload.discard());
}

/** A run that cannot be merged, as when its object is lost, does not keep the others from it. */
async function mergeFile(
  services: Services,
  holds: Holds,
  entry: number,
  setbacks: Setbacks,
  signal: AbortSignal,
): Promise<'merged' | 'left' | 'hopeless'> {
  const extents = await extentsBetween(services.sql, entry, 0, Number.MAX_SAFE_INTEGER);
  const release = holds.keep(extents);
  try {
    let whole = true;
    for (const run of runsIn(extents)) {
      if (signal.aborted) return 'left';
      const errors: unknown[] = [];
      if (!(await mergeRun(services, holds, entry, run).catch((error: unknown) => void errors.push(error))))
        whole = false;
      for (const error of errors) setbacks.note(`merge the pieces of entry ${entry}`, error);
      if (setbacks.hopeless(1, errors)) return 'hopeless';
    }
    return whole ? 'merged' : 'left';
  } finally {
    release();
  }
}

/** Rewrites the small extents of often patched files as large ones. Bytes and tags stay. Gives the number of files. */
export async function mergeFragments(
  services: Services,
  holds: Holds,
  setbacks: Setbacks,
  signal: AbortSignal,
): Promise<number> {
  // The condition is that of an index. The random order keeps nodes from doing the same work.
  const files = await services.sql<{ id: number; patches: number }>(
    'select id, patches from @.entries where patches >= 32 order by random() limit $1',
    [FILES_PER_RUN],
  );
  let merged = 0;
  for (const { id, patches } of files) {
    if (signal.aborted) break;
    const outcome = await mergeFile(services, holds, id, setbacks, signal);
    if (outcome === 'hopeless') break;
    if (outcome === 'left') continue;
    await services.transaction([], ({ sql }) =>
      sql('update @.entries set patches = greatest(patches - $2, 0) where id = $1', [id, patches], WAITING),
    );
    merged++;
  }
  return merged;
}
