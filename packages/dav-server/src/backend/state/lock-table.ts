import { DavError } from '../../errors.js';
import { PathMap } from '../path-map.js';
import type { Lock, LockStore } from '../types.js';
import type { Carry } from './state.js';

const MAX_LOCKS = 100_000;
const SWEEP_INTERVAL_MS = 10_000;

/** Where a table keeps its locks beyond the life of the process. */
export interface LockJournal {
  /** Applies both lists at once, or throws. The promise is for durability. */
  record(saved: readonly Lock[], removed: readonly Lock[]): Promise<void>;
}

/** Locks in memory, indexed so that a look-up costs the same however many are held elsewhere. */
export class LockTable implements LockStore {
  readonly #byPath = new PathMap<Map<string, Lock>>();
  readonly #byToken = new Map<string, Lock>();
  readonly #journal: LockJournal | undefined;
  #swept = Number.NEGATIVE_INFINITY;

  constructor(initial: readonly Lock[] = [], journal?: LockJournal) {
    for (const lock of initial) this.#keep(lock);
    this.#journal = journal;
  }

  async at(paths: readonly string[]): Promise<Lock[]> {
    if (this.#byToken.size === 0) return [];
    return [...new Set(paths)].flatMap((path) => [...(this.#byPath.get(path)?.values() ?? [])]);
  }

  async below(path: string): Promise<Lock[]> {
    return this.within(path).filter((lock) => lock.path !== path);
  }

  async add(lock: Lock, now: number): Promise<void> {
    const due = Math.abs(now - this.#swept) >= SWEEP_INTERVAL_MS;
    if (due) this.#swept = now;
    const expired = due ? [...this.#byToken.values()].filter(({ expires }) => expires <= now) : [];
    if (this.#byToken.size - expired.length >= MAX_LOCKS) {
      throw new DavError(507, `The server already holds its limit of ${MAX_LOCKS} locks`);
    }
    await this.#change([lock], expired);
  }

  async refresh({ token }: Lock, expires: number): Promise<void> {
    const lock = this.#byToken.get(token);
    if (lock) await this.#change([{ ...lock, expires }], []);
  }

  async remove({ token }: Lock): Promise<void> {
    const lock = this.#byToken.get(token);
    if (lock) await this.#change([], [lock]);
  }

  within(path: string): Lock[] {
    return this.#byPath.within(path).flatMap(([, locks]) => [...locks.values()]);
  }

  /** The locks that end with a copy or move. One on the destination's own URL goes on (RFC 4918 §7.6). */
  endedBy({ from, to, move }: Carry): Lock[] {
    return [...this.within(to).filter((lock) => lock.path !== to), ...(move ? this.within(from) : [])];
  }

  /** Forgets locks without telling the journal. */
  drop(locks: readonly Lock[]): void {
    for (const { path, token } of locks) {
      this.#byToken.delete(token);
      const siblings = this.#byPath.get(path);
      siblings?.delete(token);
      if (siblings?.size === 0) this.#byPath.delete(path);
    }
  }

  #change(saved: Lock[], removed: Lock[]): Promise<void> | undefined {
    const durable = this.#journal?.record(saved, removed);
    this.drop(removed);
    for (const lock of saved) this.#keep(lock);
    return durable;
  }

  #keep(lock: Lock): void {
    this.#byToken.set(lock.token, lock);
    this.#byPath.set(lock.path, (this.#byPath.get(lock.path) ?? new Map()).set(lock.token, lock));
  }
}
