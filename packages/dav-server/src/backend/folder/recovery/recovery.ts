import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { joinPath, nameOf, parentOf, SCRATCH_PREFIX } from '../../../paths.js';
import { attempt } from '../../disk/errors.js';
import { FLEETING_PREFIX } from '../../disk/probe.js';
import { KEPT_FOLDER } from '../../place.js';
import type { SqliteState } from '../../state/sqlite-state.js';
import type { Carry } from '../../state/state.js';
import type { Root } from '../names/root.js';
import type { InstallIntent, Intent, LiftIntent, PatchIntent, Reference, RespellIntent } from './intents.js';
import { inspectPatch, restoreMissing, undoPatch } from './undo.js';

/** A file that was written this long after a patch began was written by another program, and is left alone. */
const PATCH_WINDOW_MS = 10 * 60_000;

const look = (location: string | undefined): fs.Stats | undefined =>
  location === undefined ? undefined : attempt(() => fs.lstatSync(location));

const remove = (location: string): void => attempt(() => fs.rmSync(location, { recursive: true, force: true }));

/** Finishes or undoes what a crash cut short. It blocks, since it runs before the first request. */
class Recovery {
  readonly #root: Root;
  readonly #staging: string;

  constructor(root: Root, staging: string) {
    this.#root = root;
    this.#staging = staging;
  }

  /** Gives what properties and locks have to follow. */
  conclude(intent: Intent): (Carry | undefined)[] {
    if (intent.kind === 'install') return this.#finishInstall(intent);
    if (intent.kind === 'respell') return [this.#finishRespelling(intent)];
    if (intent.kind === 'patch') this.#revertPatch(intent);
    if (intent.kind === 'lift') this.#revertLift(intent);
    if (intent.kind === 'nursery') this.#clearNursery(intent.path);
    const leftover = intent.kind === 'scratch' ? this.#scratch({ beside: intent.path }) : undefined;
    if (leftover !== undefined) remove(leftover);
    return [];
  }

  /** The state may have come with a folder from elsewhere, so its paths are trusted no more than a request's. */
  #locate(path: string): string | undefined {
    const root = this.#root;
    const folder = attempt(() => fs.realpathSync.native(root.locationOf(parentOf(path))));
    const inside = folder !== undefined && root.pathOf(folder) !== undefined && !root.hides(path);
    return inside ? join(folder, basename(root.locationOf(path))) : undefined;
  }

  #resolve(reference: Reference): string | undefined {
    return 'staged' in reference ? join(this.#staging, basename(reference.staged)) : this.#locate(reference.beside);
  }

  /** The location of a scratch name, if something is there. */
  #scratch(reference: Reference | undefined): string | undefined {
    const location = reference && this.#resolve(reference);
    if (location === undefined || !look(location)) return undefined;
    return basename(location).startsWith(SCRATCH_PREFIX) || basename(dirname(location)) === KEPT_FOLDER
      ? location
      : undefined;
  }

  /** `undefined` where the number says nothing. */
  #hasNumber(location: string, stats: fs.Stats, ino: number | undefined): boolean | undefined {
    return ino !== undefined && this.#root.volumes.now(dirname(location)).lastingIds ? stats.ino === ino : undefined;
  }

  /** If the name is taken or its folder is gone, another program has been at work. Then both are kept. */
  #putBack(kept: string, target: string | undefined): void {
    const folder = target === undefined ? this.#root.location : dirname(target);
    const spare = join(folder, `recovered-${basename(kept).slice(-12)}`);
    fs.renameSync(kept, target !== undefined && !look(target) ? target : spare);
  }

  #hasArrived({ ino, incoming, size, aside, carry }: InstallIntent, target: string, present: fs.Stats): boolean {
    const numbered = this.#hasNumber(target, present, ino);
    if (incoming) {
      const left = look(this.#resolve(incoming));
      if (left) return numbered === true && left.ino !== ino;
      return numbered === true || (present.isFile() ? present.size : undefined) === size;
    }
    // Format 1, on a disk with no lasting numbers. Only of a move is it known where it came from.
    return numbered ?? (carry?.move ? !look(this.#locate(carry.from)) : aside === undefined);
  }

  #finishInstall(intent: InstallIntent): (Carry | undefined)[] {
    const { aside, keep, carry } = intent;
    const target = this.#locate(intent.path ?? carry?.to ?? '');
    const present = look(target);
    if (target !== undefined && present && this.#hasArrived(intent, target, present))
      return [keep, carry && { ...carry, move: carry.move && !look(this.#locate(carry.from)) }];
    const kept = this.#scratch(aside);
    if (kept !== undefined && present?.ino !== look(kept)?.ino) this.#putBack(kept, target);
    // A second link to the live file would change along with it.
    else if (kept !== undefined && keep) remove(kept);
    return [];
  }

  #finishRespelling({ via, carry }: RespellIntent): Carry | undefined {
    const source = this.#locate(carry.from);
    const kept = this.#scratch(via);
    if (kept !== undefined) this.#putBack(kept, source);
    const names = source === undefined ? undefined : attempt(() => fs.readdirSync(dirname(source)));
    return names?.includes(nameOf(carry.to)) && !names.includes(nameOf(carry.from)) ? carry : undefined;
  }

  #clearNursery(path: string): void {
    const inside = this.#locate(joinPath(path, FLEETING_PREFIX));
    if (inside === undefined) return;
    for (const name of attempt(() => fs.readdirSync(dirname(inside))) ?? [])
      if (name.startsWith(FLEETING_PREFIX)) remove(join(dirname(inside), name));
  }

  #revertLift({ path, copy }: LiftIntent): void {
    const [kept, location] = [this.#scratch(copy), this.#locate(path)];
    if (kept === undefined) return;
    if (location !== undefined && look(location)?.isDirectory())
      restoreMissing(Buffer.from(kept), Buffer.from(location));
    else this.#putBack(kept, location);
  }

  #revertPatch(intent: PatchIntent): void {
    const location = this.#locate(intent.path);
    const now = look(location);
    if (location === undefined || !now?.isFile()) return;
    if (now.size < intent.size || now.size > Math.max(intent.size, intent.end)) return;
    const [saved, incoming] = [this.#scratch(intent.saved), this.#scratch(intent.incoming)];
    const numbered = this.#hasNumber(location, now, intent.ino);
    const recent = now.mtimeMs < intent.started + PATCH_WINDOW_MS;
    const certain = numbered === true && recent;
    const content = certain || incoming === undefined ? undefined : inspectPatch(location, intent, saved, incoming);
    if (certain || content === 'torn' || (content !== 'foreign' && numbered === undefined && recent))
      undoPatch(location, intent, saved);
  }
}

type Pending = [id: string, intent: Intent];

const intentsIn = (state: SqliteState): Pending[] => state.unsettled().map(([id, json]) => [id, JSON.parse(json)]);

const isLeftover = ({ kind }: Intent): boolean => kind === 'scratch' || kind === 'nursery';

/** Whether a file or folder may be half changed until `recover` has run. */
export function needsRecovery(state: SqliteState): boolean {
  return intentsIn(state).some(([, intent]) => !isLeftover(intent));
}

/** `staged` are the names in the staging folder that are left over too. */
function concludeAll(root: Root, state: SqliteState, staging: string, pending: Pending[], staged: string[]): void {
  const recovery = new Recovery(root, staging);
  const changes = pending.filter(([, intent]) => !isLeftover(intent));
  const leftovers = pending.filter(([, intent]) => isLeftover(intent));
  const mentioned = JSON.stringify(changes);
  // What no change needs goes first: an unfinished upload may have left no room to write the state.
  for (const name of staged) if (!mentioned.includes(name)) remove(join(staging, name));
  for (const [id, intent] of leftovers) if (!mentioned.includes(nameOf(id))) recovery.conclude(intent);
  // A commit that is lost to another crash is simply made again.
  for (const [id, intent] of changes) state.settle(id, ...recovery.conclude(intent)).catch(() => {});
  for (const name of staged) remove(join(staging, name));
  for (const [id, intent] of leftovers) {
    recovery.conclude(intent);
    // Deleting must work on a full disk, so the server must start on one.
    attempt(() => state.settle(id).catch(() => {}));
  }
}

/**
 * Finishes or undoes what a crash cut short, then clears the leftovers. Work on a disk that is missing waits until that
 * is back. Gives the paths of the disks on which a change waits.
 */
export function recover(root: Root, state: SqliteState, staging: string): string[] {
  const pending = intentsIn(state);
  const mounts = new Set(pending.flatMap(([, { mount }]) => mount ?? []));
  // Where a scratch name is still there, so is the disk, or a copy of it.
  for (const [, intent] of pending)
    if (intent.kind === 'scratch' && look(root.locationOf(intent.path))) mounts.delete(intent.mount ?? '/');
  const missing = [...mounts].filter((mount) => !root.isMount(mount));
  const present = pending.filter(([, { mount }]) => mount === undefined || !missing.includes(mount));
  const staged = fs.readdirSync(staging).filter((name) => name.startsWith(SCRATCH_PREFIX));
  concludeAll(root, state, staging, present, staged);
  // Properties stay, since their file may only be on a disk that is not mounted.
  for (const lock of state.locks.within(''))
    if (!look(root.locationOf(lock.path))) state.locks.remove(lock).catch(() => {});
  return missing.filter((mount) => {
    const waiting = new Map(pending.filter(([, intent]) => intent.mount === mount));
    const unsettled = (): Pending[] => intentsIn(state).filter(([id]) => waiting.has(id));
    root.whenMounted(mount, () => concludeAll(root, state, staging, unsettled(), []));
    return ![...waiting.values()].every(isLeftover);
  });
}
