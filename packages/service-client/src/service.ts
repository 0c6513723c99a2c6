import { type ClientOptions, createClient } from '@sabrewing/client';
import { HttpHeaders } from '@sabrewing/http-messages';
import type { ArgumentsOf, ErrorNameOf, ItemOf, OperationNames, ResultOf } from './description/infer.js';
import type { CustomLocation } from './description/locations.js';
import { asTemplate, compileOperations } from './description/operations.js';
import { Reader, type ServiceOptions, type Unsupported } from './description/reader.js';
import type { ServiceDescription } from './description/types.js';
import { createMethod, type ServiceMethod } from './method.js';
import type { Fields, GivenFields } from './values.js';

/** The options of a service's client: `defaults`, and those of the HTTP client. */
export interface ServiceClientOptions<Defaults = GivenFields> extends Omit<ClientOptions, 'stream' | 'throwOnError'> {
  /** Arguments for every operation that has a parameter of that name. */
  defaults?: Defaults | undefined;
}

/** A client with one method for each operation of `D`. `Given` are the names in its `defaults`. */
export type ServiceClient<D, Given = never> = {
  readonly [Name in OperationNames<D>]: ServiceMethod<
    ArgumentsOf<D, Name, Given>,
    ResultOf<D, Name>,
    ItemOf<D, Name>,
    ErrorNameOf<D, Name>
  >;
};

/** A client whose description was not known to the compiler. */
export type LoadedClient = Readonly<Record<string, ServiceMethod>>;

/** A description that has been checked. */
export interface Service<D> {
  readonly description: D;
  createClient<Defaults extends GivenFields = Record<never, never>>(
    options?: ServiceClientOptions<Defaults>,
  ): ServiceClient<D, keyof Defaults>;
}

/** A description that has been read from Guzzle's format. */
export interface LoadedService {
  /** With its includes merged in. */
  readonly description: Fields;
  /** What it names that cannot run here. */
  readonly unsupported: readonly Unsupported[];
  createClient(options?: ServiceClientOptions): LoadedClient;
}

const KEYS = ['name', 'description', 'apiVersion', 'baseUrl', 'operations', 'models'];

export function compileService(reader: Reader, given: unknown, what: string): LoadedService {
  const description = reader.fields(given, '', KEYS);
  if (description.operations === undefined && reader.unsupported.length === 0)
    reader.complain('operations', 'is missing');
  const described = ['baseUrl', 'baseUri', 'basePath'].map((key) => reader.text(description, key, '')).find(Boolean);
  const operations = compileOperations(reader, description, described);
  reader.finish(what);
  return {
    description,
    unsupported: reader.unsupported,
    createClient({ defaults = {}, ...options } = {}) {
      const base = options.baseUrl ?? described;
      const baseUrl = base === undefined ? base : asTemplate(String(base));
      const queryFormat = options.queryFormat ?? (reader.isGuzzle ? { lists: 'indices' } : undefined);
      const http = createClient({ ...options, baseUrl, queryFormat });
      const binding = { http, baseUrl, defaults, headers: new HttpHeaders(options.headers) };
      return Object.fromEntries(operations.map((operation) => [operation.name, createMethod(operation, binding)]));
    },
  };
}

/** Checks a description, and infers each method's arguments and result from it. A slip in it throws, with its path. */
export function defineService<const D extends ServiceDescription<Custom>, Custom extends string = never>(
  description: D,
  options: Pick<ServiceOptions, 'filters'> & { locations?: Readonly<Record<Custom, CustomLocation>> | undefined } = {},
): Service<D> {
  const service: Pick<LoadedService, 'createClient'> = compileService(
    new Reader(options, false),
    description,
    'The description',
  );
  // The methods check at run time what the types promise, which the compiler cannot follow.
  return { description, createClient: service.createClient as Service<D>['createClient'] };
}
