import { pathTo } from '../../errors.js';
import { isFields, isList } from '../../values.js';

/** One file of a document. */
export interface DocumentFile {
  url: string;
  /** For messages. It is empty for the main file. */
  name: string;
}

/** What is wrong at one place in a document. */
export class Fault extends Error {
  readonly path: string;

  constructor(spot: Spot, reason: string) {
    super(reason);
    this.path = spot.path;
  }
}

/** A value in a document, which knows where it stands. */
export class Spot {
  readonly value: unknown;
  readonly file: DocumentFile;
  readonly parent: Spot | undefined;
  readonly key: string | number;

  constructor(value: unknown, file: DocumentFile, parent?: Spot, key: string | number = '') {
    this.value = value;
    this.file = file;
    this.parent = parent;
    this.key = key;
  }

  /** Such as `paths["/pets"].get`, or `pet.yaml#properties.id`. */
  get path(): string {
    const keys: (string | number)[] = [];
    for (let spot: Spot = this; spot.parent; spot = spot.parent) keys.push(spot.key);
    const path = keys.reduceRight<string>(pathTo, '');
    return this.file.name ? [this.file.name, path].filter(Boolean).join('#') : path;
  }

  /** An empty value in YAML is `null`, and counts as none. */
  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get(key: string): unknown {
    const { value } = this;
    return typeof value === 'object' && value !== null && Object.hasOwn(value, key) && !isList(value)
      ? Reflect.get(value, key)
      : undefined;
  }

  at(key: string): Spot {
    if (!isList(this.value) || !/^\d+$/.test(key)) return new Spot(this.get(key), this.file, this, key);
    return new Spot(this.value[Number(key)], this.file, this, Number(key));
  }

  /** YAML turns `2` into a number, where its author meant text. */
  text(key: string): string | undefined {
    const value = this.get(key);
    return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
      ? String(value)
      : undefined;
  }

  flag(key: string): boolean {
    return this.text(key) === 'true';
  }

  entries(): [string, Spot][] {
    if (!this.exists || (isList(this.value) && this.value.length === 0)) return [];
    if (!isFields(this.value)) throw new Fault(this, 'must be an object');
    return Object.entries(this.value).map(([key, value]) => [key, new Spot(value, this.file, this, key)]);
  }

  items(): Spot[] {
    if (!this.exists) return [];
    if (!isList(this.value)) throw new Fault(this, 'must be a list');
    return this.value.map((value, index) => new Spot(value, this.file, this, index));
  }
}
