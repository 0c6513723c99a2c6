import { parentOf } from '../paths.js';

/** A map by path that finds all that lies below a path without looking at the rest. */
export class PathMap<V> {
  readonly #values = new Map<string, V>();
  /** For each path, its members that have a value at or below them. */
  readonly #members = new Map<string, Set<string>>();

  get size(): number {
    return this.#values.size;
  }

  get(path: string): V | undefined {
    return this.#values.get(path);
  }

  /** Whether there is a value at or below the path. */
  holds(path: string): boolean {
    return this.#values.has(path) || this.#members.has(path);
  }

  membersOf(path: string): string[] {
    return [...(this.#members.get(path) ?? [])];
  }

  set(path: string, value: V): void {
    this.#values.set(path, value);
    for (let current = path; current !== ''; current = parentOf(current)) {
      const siblings = this.#members.get(parentOf(current));
      if (siblings) return void siblings.add(current);
      this.#members.set(parentOf(current), new Set([current]));
    }
  }

  delete(path: string): void {
    this.#values.delete(path);
    for (let current = path; current !== '' && !this.holds(current); current = parentOf(current)) {
      const siblings = this.#members.get(parentOf(current));
      siblings?.delete(current);
      if (siblings?.size === 0) this.#members.delete(parentOf(current));
    }
  }

  /** The values at and below the path, parents first. */
  within(path: string): [string, V][] {
    const found: [string, V][] = [];
    const paths = [path];
    for (const current of paths) {
      const value = this.#values.get(current);
      if (value !== undefined) found.push([current, value]);
      for (const member of this.#members.get(current) ?? []) paths.push(member);
    }
    return found;
  }

  deleteWithin(path: string): void {
    for (const [current] of this.within(path)) this.delete(current);
  }
}
