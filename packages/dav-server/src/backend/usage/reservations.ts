import { setTimeout as sleep } from 'node:timers/promises';
import type { Stores } from '../types.js';

/** How long a change that fits only if an earlier one fails waits to learn that. */
const PATIENCE_MS = 10_000;

interface Claim {
  readonly bytes: number;
  readonly owner: object;
  readonly ended: Promise<void>;
}

/** The bytes at and below a path. With `exact`, it may not answer from a figure that is due to be counted again. */
export type Usage = (path: string, exact: boolean) => Promise<number>;

/** `Stores.reserve` for a backend that one process owns. Room is given in order of asking. */
export class Reservations {
  readonly #usage: Usage;
  readonly #claims = new Map<string, Set<Claim>>();

  constructor(usage: Usage) {
    this.#usage = usage;
  }

  /** Outside a transaction, where nothing is kept. */
  readonly fits: NonNullable<Stores['reserve']> = async (path, bytes, limit) =>
    (await this.#room(path, bytes, limit)) >= 0;

  /** Runs a transaction's work with stores whose reservations last until it ends. */
  async during<S extends object, T>(stores: S, work: (stores: S & Pick<Stores, 'reserve'>) => Promise<T>): Promise<T> {
    const releases: (() => void)[] = [];
    const reserve: Stores['reserve'] = async (path, bytes, limit) => {
      const ahead = [...(this.#claims.get(path) ?? [])];
      const release = this.#claim(path, bytes, releases);
      releases.push(release);
      const granted = await this.#decide(path, bytes, limit, ahead, releases);
      if (!granted) release();
      return granted;
    };
    try {
      return await work({ ...stores, reserve });
    } finally {
      for (const release of releases) release();
    }
  }

  #claim(path: string, bytes: number, owner: object): () => void {
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    const claim = { bytes, owner, ended };
    const claims = this.#claims.get(path) ?? new Set();
    this.#claims.set(path, claims.add(claim));
    return () => {
      if (claims.delete(claim) && claims.size === 0) this.#claims.delete(path);
      end();
    };
  }

  /**
   * A change that has just been made shows both as used and as claimed, and one that is claimed may still fail. So
   * where only the claims ahead are in the way, this waits for them rather than refuse.
   */
  async #decide(path: string, bytes: number, limit: number, claims: Claim[], owner: object): Promise<boolean> {
    const deadline = performance.now() + PATIENCE_MS;
    for (let ahead = claims; ; ahead = ahead.filter((claim) => this.#claims.get(path)?.has(claim))) {
      const room = await this.#room(path, bytes, limit);
      if (room >= ahead.reduce((sum, claim) => sum + claim.bytes, 0)) return true;
      const others = ahead.filter((claim) => claim.owner !== owner);
      const patience = deadline - performance.now();
      if (room < 0 || others.length === 0 || patience <= 0) return false;
      await Promise.race([...others.map(({ ended }) => ended), sleep(patience, undefined, { ref: false })]);
    }
  }

  /** What would be left. Nobody is refused on an old figure. */
  async #room(path: string, bytes: number, limit: number): Promise<number> {
    const room = limit - bytes - (await this.#usage(path, false));
    return room >= 0 ? room : limit - bytes - (await this.#usage(path, true));
  }
}
