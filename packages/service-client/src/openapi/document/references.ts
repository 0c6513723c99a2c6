import { pointerSegments } from '@hyperjump/json-pointer';
import { parseUrl, percentDecode } from '@sabrewing/http-utils';
import { isFields, isList } from '../../values.js';
import type { Files } from './files.js';
import { LIMITS } from './limits.js';
import { Fault, Spot } from './spot.js';

function split(reference: string, base: string): [url: string, fragment: string] | undefined {
  const [, address = '', fragment = ''] = /^([^#]*)#?(.*)$/s.exec(reference) ?? [];
  const url = address === '' ? base : parseUrl(address, base)?.href;
  return url === undefined ? url : [url, percentDecode(fragment)];
}

/** What references at a spot are relative to: the nearest `$id` (JSON Schema 2020-12 §8.2.1), or else the file. */
function baseOf(spot: Spot): string {
  const ids: string[] = [];
  for (let at: Spot | undefined = spot; at; at = at.parent) {
    const id = at.get('$id');
    if (typeof id === 'string') ids.push(id);
  }
  return ids.reduceRight((base, id) => split(id, base)?.[0] ?? base, spot.file.url);
}

function keysOf(pointer: string): string[] | undefined {
  try {
    return [...pointerSegments(pointer)];
  } catch {
    return undefined;
  }
}

/** Follows `$ref`, one at a time and only where an operation leads, so that a broken one spoils nothing else. */
export class References {
  readonly #files: Files;
  readonly #targets = new Map<string, Spot>();
  /** The references that a pointer is passing through. */
  readonly #passing = new Set<unknown>();
  #names: Map<string, Spot> | undefined;

  constructor(files: Files) {
    this.#files = files;
  }

  /** Where the reference at `spot` leads. */
  target(spot: Spot, reference: unknown = spot.value): Spot {
    if (typeof reference !== 'string') throw new Fault(spot, 'must be a string');
    const base = baseOf(spot);
    const key = `${spot.file.url} ${base} ${reference}`;
    const found = this.#targets.get(key) ?? this.#find(reference, base, spot.file.url);
    if (typeof found === 'string')
      throw new Fault(spot, `${JSON.stringify(reference.replace(/\/\/[^/]*@|\?[^#]*/g, '').slice(0, 200))} ${found}`);
    this.#targets.set(key, found);
    return found;
  }

  /** The object itself, or the one that it refers to. */
  follow(start: Spot): Spot {
    let spot = start;
    for (let hops = 0; spot.get('$ref') !== undefined; hops++) {
      if (hops === LIMITS.hops) throw new Fault(start.at('$ref'), 'leads in a circle');
      spot = this.target(spot.at('$ref'));
    }
    if (spot.exists && !isFields(spot.value)) throw new Fault(spot, 'must be an object');
    return spot;
  }

  #find(reference: string, base: string, file: string): Spot | string {
    const [id, fragment] = split(reference, base) ?? [];
    if (id === undefined || fragment === undefined) return 'is not a URL';
    const isPointer = fragment === '' || fragment.startsWith('/');
    if (id !== file || !isPointer) {
      const named = isPointer ? this.#walk(this.#named(id), fragment) : this.#named(`${id}#${fragment}`);
      if (named) return named;
    }
    // Many documents have an `$id` and still mean their references to start from the file.
    const url = split(reference, file)?.[0] ?? id;
    const root = this.#files.get(url, file);
    if (typeof root === 'string') return root;
    return (isPointer ? this.#walk(root, fragment) : this.#named(`${baseOf(root)}#${fragment}`)) ?? 'leads nowhere';
  }

  /** A document in many files has pointers that pass through a reference, as with `schemas: { $ref: schemas.yaml }`. */
  #walk(root: Spot | undefined, pointer: string): Spot | undefined {
    const keys = keysOf(pointer);
    if (!root || !keys) return undefined;
    let spot = root;
    for (const key of keys) {
      const { value } = spot;
      if (spot.get(key) === undefined && spot.get('$ref') !== undefined) {
        if (this.#passing.has(value) || this.#passing.size >= LIMITS.hops) return undefined;
        this.#passing.add(value);
        try {
          spot = this.follow(spot);
        } finally {
          this.#passing.delete(value);
        }
      }
      spot = spot.at(key);
    }
    return spot.exists ? spot : undefined;
  }

  /** The schema with this `$id` or `$anchor`. */
  #named(url: string): Spot | undefined {
    if (this.#names) return this.#names.get(url);
    const names = new Map<string, Spot>();
    const seen = new Set<unknown>();
    const queue = this.#files.all;
    for (const spot of queue) {
      if (typeof spot.get('$id') === 'string') names.set(baseOf(spot), spot);
      const anchor = spot.text('$anchor') ?? spot.text('$dynamicAnchor');
      if (anchor) names.set(`${baseOf(spot)}#${anchor}`, spot);
      for (const [key, value] of Object.entries(spot.value ?? {})) {
        if (!(isFields(value) || isList(value)) || seen.has(value)) continue;
        seen.add(value);
        queue.push(new Spot(value, spot.file, spot, key));
      }
    }
    this.#names = names;
    return names.get(url);
  }
}
