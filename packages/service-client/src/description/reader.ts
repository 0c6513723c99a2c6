import type { ClientResponse } from '@sabrewing/client';
import { type Problem, pathTo, ServiceError } from '../errors.js';
import { type Fields, isFields, isList, isNumeric, own } from '../values.js';
import { type CustomLocation, checkLocations } from './locations.js';
import type { Filter } from './types.js';

/** Something in a file that cannot run here, or that is not there. */
export interface Unsupported {
  kind:
    | 'class'
    | 'responseClass'
    | 'errorClass'
    | 'instanceOf'
    | 'filter'
    | 'location'
    | 'parameter'
    | 'pattern'
    | 'type'
    | 'model'
    | 'include'
    | 'option'
    | 'operation';
  name: string;
  /** Where it stands, such as `operations.GetUser.class`. */
  path: string;
  /** For OpenAPI, what is wrong there. */
  reason?: string;
}

/** What stands in for the code that a description names. */
export interface ServiceOptions {
  /** Filters by name, such as `My\Filters::clean`. They win over the built-in ones. */
  filters?: Readonly<Record<string, Filter>> | undefined;
  /** Locations of your own, by the name that a schema gives as its `location`. */
  locations?: Readonly<Record<string, CustomLocation>> | undefined;
  /** For each `responseClass` that is a PHP class, a function that makes the result. */
  responseClasses?: Readonly<Record<string, (response: ClientResponse) => unknown>> | undefined;
  /** Names to do without. They are no longer reported, and no longer stop a call. */
  ignore?: readonly string[] | undefined;
}

export const describeUnsupported = ({ kind, name, path, reason }: Unsupported): string =>
  `the ${kind} ${name} (${path}${reason ? ` ${reason}` : ''})`;

export function refuse(found: Unsupported, operation?: string): ServiceError {
  if (found.reason) return new ServiceError('UNSUPPORTED', `${found.path} ${found.reason}`, { operation });
  const option = new Map([
    ['filter', 'filters'],
    ['location', 'locations'],
    ['responseClass', 'responseClasses'],
  ]).get(found.kind);
  const advice = `${option ? `Supply it in the option ${option}, or name` : 'Name'} it in the option ignore to do without`;
  return new ServiceError('UNSUPPORTED', `${describeUnsupported(found)} cannot run here. ${advice}`, { operation });
}

/** Reads the keys of a description, and gathers what is wrong with it. */
export class Reader {
  readonly problems: Problem[] = [];
  readonly unsupported: Unsupported[] = [];
  readonly options: ServiceOptions;
  /** A file may hold what Guzzle lets pass. In code, that is a slip. */
  readonly isGuzzle: boolean;

  constructor(options: ServiceOptions, isGuzzle: boolean) {
    checkLocations(options.locations);
    this.options = options;
    this.isGuzzle = isGuzzle;
  }

  complain(path: string, message: string): undefined {
    this.problems.push({ path, message });
  }

  /** Gives the finding, unless it is to be ignored. */
  report(kind: Unsupported['kind'], name: string, path: string): Unsupported | undefined {
    if (this.options.ignore?.includes(name)) return undefined;
    if (!this.isGuzzle) return this.complain(path, `names the unknown ${kind} ${name}`);
    const found = { kind, name, path };
    this.unsupported.push(found);
    return found;
  }

  /** PHP writes an empty object as `[]`. With `known`, other keys are slips. */
  fields(value: unknown, path: string, known?: readonly string[]): Fields {
    if (value === undefined || value === null || (isList(value) && value.length === 0)) return {};
    if (!isFields(value)) return this.complain(path, 'must be an object') ?? {};
    for (const key of known && !this.isGuzzle ? Object.keys(value) : []) {
      if (!known?.includes(key)) this.complain(pathTo(path, key), `is not one of ${known?.join(', ')}`);
    }
    return value;
  }

  text(from: Fields, key: string, path: string): string | undefined {
    const value = own(from, key) ?? undefined;
    return value === undefined || typeof value === 'string'
      ? value
      : this.complain(pathTo(path, key), 'must be a string');
  }

  number(from: Fields, key: string, path: string): number | undefined {
    const value = own(from, key) ?? undefined;
    if (typeof value === 'number' || isNumeric(value)) return Number(value);
    return value === undefined ? undefined : this.complain(pathTo(path, key), 'must be a number');
  }

  flag(from: Fields, key: string, path: string): boolean {
    const value = String(own(from, key) ?? false);
    if (!/^(?:true|false|0|1|)$/.test(value)) this.complain(pathTo(path, key), 'must be true or false');
    return value === 'true' || value === '1';
  }

  /** A key that holds code. Guzzle's files have none. */
  code<Result>(from: Fields, key: string, path: string): ((value: unknown) => Result) | undefined {
    const value = this.isGuzzle ? undefined : own(from, key);
    if (typeof value === 'function') return (given) => value(given);
    return value === undefined ? undefined : this.complain(pathTo(path, key), 'must be a function');
  }

  /** One value counts as a list of it. */
  list(from: Fields, key: string): readonly unknown[] {
    const value = own(from, key) ?? [];
    return isList(value) ? value : [value];
  }

  /** A list of values or objects. PHP writes one as an object once it has keys, or gaps. */
  members(from: Fields, key: string, isOne: (value: Fields) => boolean = () => false): readonly unknown[] {
    const value = own(from, key);
    return isFields(value) && !isOne(value) ? Object.values(value) : this.list(from, key);
  }

  finish(what: string): void {
    if (this.problems.length === 0) return;
    throw new ServiceError('INVALID_DESCRIPTION', `${what} cannot be used:`, { problems: this.problems });
  }
}
