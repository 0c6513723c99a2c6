import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { joinPath, nameOf, parentOf, SCRATCH_PREFIX } from '../../../paths.js';
import { attempt } from '../../disk/errors.js';
import { FLEETING_PREFIX } from '../../disk/probe.js';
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
  conclude(intent: Intent): Carry | undefined {
    if (intent.kind === 'install') return this.#finishInstall(intent);
    if (intent.kind === 'respell') return this.#finishRespelling(intent);
    if (intent.kind === 'patch') this.#revertPatch(intent);
    if (intent.kind === 'lift') this.#revertLift(intent);
    if (intent.kind === 'nursery') this.#clearNursery(intent.path);
    const leftover = intent.kind === 'scratch' ? this.#scratch({ beside: intent.path }) : undefined;
    if (leftover !== undefined) remove(leftover);
    return undefined;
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
    return location && basename(location).startsWith(SCRATCH_PREFIX) && look(location) ? location : undefined;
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

  #finishInstall(intent: InstallIntent): Carry | undefined {
    const { aside, carry } = intent;
    const target = this.#locate(intent.path ?? carry?.to ?? '');
    const present = look(target);
    if (target !== undefined && present && this.#hasArrived(intent, target, present))
      return carry && { ...carry, move: carry.move && !look(this.#locate(carry.from)) };
    const kept = this.#scratch(aside);
    if (kept !== undefined && present?.ino !== look(kept)?.ino) this.#putBack(kept, target);
    return undefined;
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

const intentsIn = (state: SqliteState): [string, Intent][] =>
  state.unsettled().map(([id, json]) => [id, JSON.parse(json)]);

/** Whether a file or folder may be half changed until `recover` has run. */
export function needsRecovery(state: SqliteState): boolean {
  return intentsIn(state).some(([, { kind }]) => kind !== 'scratch' && kind !== 'nursery');
}

/** Finishes or undoes what a crash cut short, then clears the leftovers. */
export function recover(root: Root, state: SqliteState, staging: string): void {
  const recovery = new Recovery(root, staging);
  const intents = intentsIn(state);
  // Scratch names come last, since the others may need what is in them.
  intents.sort(([, a], [, b]) => Number(a.kind === 'scratch') - Number(b.kind === 'scratch'));
  // A commit that is lost to another crash is simply made again.
  for (const [id, intent] of intents) state.settle(id, recovery.conclude(intent)).catch(() => {});
  for (const name of fs.readdirSync(staging)) if (name.startsWith(SCRATCH_PREFIX)) remove(join(staging, name));
  for (const { path } of state.locks.within('')) if (!look(root.locationOf(path))) void state.forget(path);
}
