import { checkRecordChanges, compareKeys, type RecordRange, type RecordStore, recordBounds } from '../records.js';

const RUN_LENGTH = 512;

/** The first index at which `reached` holds. It must hold from there on. */
function search(length: number, reached: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Keys in short sorted runs, so that adding one moves few others. */
class Space {
  readonly values = new Map<string, string>();
  readonly #runs: string[][] = [];

  set(key: string, value: string | undefined): void {
    const known = this.values.has(key);
    if (value === undefined) this.values.delete(key);
    else this.values.set(key, value);
    if (known === (value !== undefined)) return;
    const [at, index] = this.#find(key);
    const run = this.#runs[at];
    if (!run) return void this.#runs.push([key]);
    if (known) run.splice(index, 1);
    else run.splice(index, 0, key);
    if (run.length === 0) this.#runs.splice(at, 1);
    if (run.length > RUN_LENGTH) this.#runs.splice(at + 1, 0, run.splice(RUN_LENGTH / 2));
  }

  range(range: RecordRange): [string, string][] {
    const [from, to] = recordBounds(range);
    const step = range.reverse ? -1 : 1;
    const found: [string, string][] = [];
    let [at, index] = this.#find(range.reverse ? to : from);
    if (range.reverse) index--;
    while (found.length < range.limit && this.#runs[at]) {
      const key = this.#runs[at]?.[index];
      if (key === undefined) {
        at += step;
        index = range.reverse ? (this.#runs[at]?.length ?? 0) - 1 : 0;
      } else if (range.reverse ? compareKeys(key, from) < 0 : compareKeys(key, to) >= 0) break;
      else {
        found.push([key, this.values.get(key) ?? '']);
        index += step;
      }
    }
    return found;
  }

  /** Where the key is, or belongs. */
  #find(key: string): [run: number, index: number] {
    const runs = this.#runs;
    const at = search(runs.length - 1, (index) => compareKeys(runs[index]?.at(-1) ?? '', key) >= 0);
    const run = runs[at] ?? [];
    return [at, search(run.length, (index) => compareKeys(run[index] ?? '', key) >= 0)];
  }
}

/** Records that last as long as the process. */
export function memoryRecords(): RecordStore {
  const spaces = new Map<string, Space>();
  return {
    async get(space, keys) {
      const found = new Map<string, string>();
      for (const key of keys) {
        const value = spaces.get(space)?.values.get(key);
        if (value !== undefined) found.set(key, value);
      }
      return found;
    },
    range: async (space, range) => spaces.get(space)?.range(range) ?? [],
    async update(space, changes) {
      checkRecordChanges(changes);
      const kept = spaces.get(space) ?? new Space();
      spaces.set(space, kept);
      for (const [key, value] of changes) kept.set(key, value);
    },
  };
}
