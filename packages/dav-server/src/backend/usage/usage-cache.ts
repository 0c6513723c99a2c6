import { ancestorsOf, overlaps } from '../../paths.js';

const MAX_FOLDERS = 1000;
const MIN_LIFE_MS = 30_000;

/**
 * Remembers the size of trees, and keeps it current through our own writes. Other programs' changes show at the next
 * count: after 30 seconds, or after 50 times as long as the last count took.
 */
export class UsageCache {
  readonly #known = new Map<string, { bytes: number; until: number }>();
  readonly #counting = new Set<{ path: string; disturbed: boolean }>();
  readonly #changing = new Set<readonly string[]>();
  readonly #count: (path: string) => Promise<number>;

  constructor(count: (path: string) => Promise<number>) {
    this.#count = count;
  }

  async usage(path: string): Promise<number> {
    const started = performance.now();
    const known = this.#known.get(path);
    if (known && known.until > started) return known.bytes;
    // A count that runs beside a change may or may not include it, so it is good for one answer only.
    const count = { path, disturbed: [...this.#changing].flat().some((other) => overlaps(other, path)) };
    this.#counting.add(count);
    const bytes = await this.#count(path).finally(() => this.#counting.delete(count));
    if (count.disturbed) return bytes;
    if (this.#known.size >= MAX_FOLDERS) this.#known.delete(this.#known.keys().next().value ?? '');
    const now = performance.now();
    this.#known.delete(path);
    this.#known.set(path, { bytes, until: now + Math.max(MIN_LIFE_MS, 50 * (now - started)) });
    return bytes;
  }

  /** Runs a change to the paths. `growth` says by how much a single file grew; without it, they are counted anew. */
  async track<T>(paths: readonly string[], change: () => Promise<T>, growth?: (result: T) => number): Promise<T> {
    const touches = (other: string): boolean => paths.some((path) => overlaps(path, other));
    for (const count of this.#counting) count.disturbed ||= touches(count.path);
    this.#changing.add(paths);
    let bytes: number | undefined;
    try {
      const result = await change();
      bytes = growth?.(result);
      return result;
    } finally {
      this.#changing.delete(paths);
      if (bytes === undefined) {
        for (const path of this.#known.keys()) if (touches(path)) this.#known.delete(path);
      } else if (this.#known.size > 0) {
        for (const path of paths.flatMap((file) => [file, ...ancestorsOf(file)])) {
          const known = this.#known.get(path);
          if (known) known.bytes += bytes;
        }
      }
    }
  }
}
