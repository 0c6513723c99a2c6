/** `claimed` the first time, `replayed` ever after, and `full` if the store has no room to remember the use. */
export type ReplayVerdict = 'claimed' | 'replayed' | 'full';

/** Remembers which nonces have been used, so that a captured request cannot be sent again. */
export interface ReplayStore {
  /**
   * Records one use, atomically: of all calls with the same nonce and count, at most one gives `claimed`. Counts
   * (1 to 2³² − 1) may come out of order. The nonce is at most 64 ASCII characters. From `expiresAt` on
   * (milliseconds since 1970) it is never offered again and may be forgotten.
   */
  claim(nonce: string, count: number, expiresAt: number): ReplayVerdict | Promise<ReplayVerdict>;
}

/** The bounds of a memory store. */
export interface MemoryReplayStoreOptions {
  /** 250,000 by default. A nonce takes one place however many counts it is used with. */
  maxNonces?: number | undefined;
  /** The clock, in milliseconds. */
  now?: (() => number) | undefined;
}

/** Bit n stands for the count `highest - n`. */
interface Window {
  highest: number;
  seen: bigint;
}

const WINDOW_SIZE = 1024;

function slide(window: Window, count: number): ReplayVerdict {
  const behind = window.highest - count;
  if (behind < 0) {
    window.seen = BigInt.asUintN(WINDOW_SIZE, (window.seen << BigInt(Math.min(-behind, WINDOW_SIZE))) | 1n);
    window.highest = count;
    return 'claimed';
  }
  if (behind >= WINDOW_SIZE || (window.seen >> BigInt(behind)) & 1n) return 'replayed';
  window.seen |= 1n << BigInt(behind);
  return 'claimed';
}

/**
 * A replay store for one process. When it is full it refuses new nonces rather than forget live ones. A count that is
 * 1,024 or more behind the highest of its nonce is taken for a replay.
 */
export function createMemoryReplayStore(options: MemoryReplayStoreOptions = {}): ReplayStore {
  const { maxNonces = 250_000, now = Date.now } = options;
  // A nonce that was used once holds just its count.
  const uses = new Map<string, number | Window>();
  const bySecond = new Map<number, string[]>();
  let sweptTo = Number.NEGATIVE_INFINITY;

  function sweep(second: number): void {
    sweptTo = second;
    for (const [expiry, nonces] of bySecond) {
      if (expiry > second) continue;
      for (const nonce of nonces) uses.delete(nonce);
      bySecond.delete(expiry);
    }
  }

  return {
    claim(nonce, count, expiresAt) {
      const second = Math.floor(now() / 1000);
      if (second !== sweptTo) sweep(second);
      const expiry = Math.ceil(expiresAt / 1000);
      // It expired while the caller was checking it, so its earlier uses may be forgotten.
      if (expiry <= second) return 'replayed';
      const known = uses.get(nonce);
      if (known !== undefined) {
        const window = typeof known === 'number' ? { highest: known, seen: 1n } : known;
        uses.set(nonce, window);
        return slide(window, count);
      }
      if (uses.size >= maxNonces) return 'full';
      // A copy, since a slice would keep the whole header that it came from alive.
      const key = Buffer.from(nonce).toString();
      uses.set(key, count);
      const peers = bySecond.get(expiry);
      if (peers) peers.push(key);
      else bySecond.set(expiry, [key]);
      return 'claimed';
    },
  };
}
