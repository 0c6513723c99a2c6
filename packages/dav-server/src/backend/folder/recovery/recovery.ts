import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parentOf, SCRATCH_PREFIX } from '../../../paths.js';
import type { SqliteState } from '../../state/sqlite-state.js';
import type { Carry } from '../../state/state.js';
import type { Root } from '../names/root.js';
import { type Scratch, STAGING_FOLDER } from '../write/scratch.js';

// All of this blocks. It runs before the first request, or after a write has failed.

/** A scratch location, in terms that still hold when the whole folder has been moved. */
type ScratchReference = { staged: string } | { beside: string };

interface PatchIntent {
  kind: 'patch';
  path: string;
  ino: number;
  /** The size and modified time before the patch. */
  size: number;
  modified: number;
  offset: number;
  end: number;
  started: number;
  /** The bytes that the patch overwrites. */
  saved: ScratchReference | undefined;
}

interface InstallIntent {
  kind: 'install';
  /** Of what is arriving: if the destination has it, the rename took place. */
  ino: number;
  aside: ScratchReference | undefined;
  carry: Carry;
}

/** Work of several steps that has begun. It is stored as JSON, as part of the state's format. */
export type Intent = { kind: 'scratch'; path: string } | InstallIntent | PatchIntent;

/** A file that was written this long after a patch began was written by another program, and is left alone. */
const PATCH_WINDOW_MS = 10 * 60_000;

export function referTo({ name, beside }: Scratch): ScratchReference {
  return beside === undefined ? { staged: name } : { beside };
}

/** Gives a file back its old length, bytes and time. */
export function undoPatch(location: string, intent: PatchIntent, saved: string | undefined): void {
  const fd = fs.openSync(location, 'r+');
  let source: number | undefined;
  try {
    fs.ftruncateSync(fd, intent.size);
    source = saved === undefined ? undefined : fs.openSync(saved, 'r');
    const buffer = Buffer.allocUnsafe(2 ** 20);
    for (let done = 0; source !== undefined; ) {
      const count = fs.readSync(source, buffer, 0, buffer.length, done);
      if (count === 0) break;
      done += fs.writeSync(fd, buffer, 0, count, intent.offset + done);
    }
    attempt(() => fs.futimesSync(fd, new Date(), new Date(intent.modified)));
    fs.fsyncSync(fd);
  } finally {
    if (source !== undefined) fs.closeSync(source);
    fs.closeSync(fd);
  }
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const look = (location: string | undefined): fs.Stats | undefined =>
  location === undefined ? undefined : attempt(() => fs.lstatSync(location));

/** Finishes or undoes what a crash cut short, then clears the leftovers. */
export function recover(root: Root, state: SqliteState, stateDir: string): void {
  const staging = join(stateDir, STAGING_FOLDER);
  // The state may have come with a folder from elsewhere, so its paths are trusted no more than a request's.
  const locate = (path: string): string | undefined => {
    const folder = attempt(() => fs.realpathSync.native(root.locationOf(parentOf(path))));
    const inside = folder !== undefined && root.pathOf(folder) !== undefined && !root.hides(path);
    return inside ? join(folder, basename(root.locationOf(path))) : undefined;
  };
  const resolve = (reference: ScratchReference | undefined): string | undefined => {
    const location =
      reference && ('staged' in reference ? join(staging, basename(reference.staged)) : locate(reference.beside));
    return location && basename(location).startsWith(SCRATCH_PREFIX) && look(location) ? location : undefined;
  };
  const remove = (location: string): void => attempt(() => fs.rmSync(location, { recursive: true, force: true }));

  function finishInstall({ ino, aside, carry }: InstallIntent): Carry | undefined {
    const target = locate(carry.to);
    const present = look(target);
    if (present?.ino === ino) return { ...carry, move: carry.move && !look(locate(carry.from)) };
    const kept = resolve(aside);
    if (kept === undefined || present?.ino === look(kept)?.ino) return undefined;
    // If the name is taken or its folder is gone, another program has been at work. Keep both.
    const spare = join(
      target === undefined ? root.location : dirname(target),
      `recovered-${basename(kept).slice(-12)}`,
    );
    fs.renameSync(kept, target !== undefined && !present ? target : spare);
    return undefined;
  }

  function revertPatch(intent: PatchIntent): void {
    const location = locate(intent.path);
    const now = look(location);
    if (location === undefined || !now?.isFile() || now.ino !== intent.ino) return;
    const ours = now.size >= intent.size && now.size <= Math.max(intent.size, intent.end);
    if (ours && now.mtimeMs < intent.started + PATCH_WINDOW_MS) undoPatch(location, intent, resolve(intent.saved));
  }

  const intents = state.unsettled().map(([id, json]): [string, Intent] => [id, JSON.parse(json)]);
  // Scratch names come last, since the others may need what is in them.
  for (const [id, intent] of intents.toSorted(
    ([, a], [, b]) => Number(a.kind === 'scratch') - Number(b.kind === 'scratch'),
  )) {
    const leftover = intent.kind === 'scratch' ? resolve({ beside: intent.path }) : undefined;
    if (leftover !== undefined) remove(leftover);
    if (intent.kind === 'patch') revertPatch(intent);
    // A commit that is lost to another crash is simply made again.
    state.settle(id, intent.kind === 'install' ? finishInstall(intent) : undefined).catch(() => {});
  }
  for (const name of fs.readdirSync(staging)) if (name.startsWith(SCRATCH_PREFIX)) remove(join(staging, name));
  for (const { path } of state.locks.within('')) if (!look(root.locationOf(path))) void state.forget(path);
}
