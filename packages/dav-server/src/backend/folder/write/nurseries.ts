import { attempt } from '../../disk/errors.js';
import type { SqliteState } from '../../state/sqlite-state.js';
import type { Intent } from '../recovery/intents.js';

const MAX_FOLDERS = 64;

const idOf = (path: string): string => `/nursery/${path}`;

/**
 * The folders in which fleeting names were last made, for the start after a crash to look through. Most uploads go to
 * one that is known. This waits for no disk and fails no change, since the most that is left is a small, hidden file.
 */
export class Nurseries {
  readonly #state: SqliteState;
  readonly #recent = new Set<string>();

  constructor(state: SqliteState) {
    this.#state = state;
  }

  use(path: string): void {
    const known = this.#recent.delete(path);
    this.#recent.add(path);
    if (known) return;
    const oldest = this.#recent.size > MAX_FOLDERS ? [...this.#recent].slice(0, MAX_FOLDERS / 2) : [];
    for (const folder of oldest) this.#recent.delete(folder);
    attempt(() => this.#state.jot([[idOf(path), { kind: 'nursery', path } satisfies Intent]], oldest.map(idOf)));
  }

  close(): void {
    if (this.#recent.size > 0) attempt(() => this.#state.jot([], [...this.#recent].map(idOf)));
  }
}
