import assert from 'node:assert';
import { compileOperations, type Operation } from '../description/operations.js';
import { Reader, type Unsupported } from '../description/reader.js';
import type { Source } from '../files/json-file.js';
import { announce } from '../files/load-service.js';
import type { LoadedClient, LoadedService } from '../service.js';
import type { GivenFields } from '../values.js';
import { bindOperations, type OpenApiClientOptions } from './client.js';
import { printDeclarations } from './declarations/print.js';
import type { ReachOptions } from './document/files.js';
import type { Fault } from './document/spot.js';
import { lazy } from './lazy.js';
import type { Endpoint } from './operations/endpoint.js';
import { type Api, readApi } from './operations/read-api.js';
import { translate, type Validators } from './operations/translate.js';
import { Validator } from './schema/validator.js';
import type { ApiTypes, OpenApiClient } from './typed.js';

/** The options of `loadOpenApi`. */
export interface OpenApiOptions extends ReachOptions {
  /** Refuses an answer that does not fit the document. Off by default. */
  strict?: boolean | undefined;
  /** With `false`, arguments are not checked against their schemas, for a document whose schemas are wrong. */
  checkArguments?: boolean | undefined;
  /** Hears of all that cannot be supported, if there is any. By default it is a process warning that names each. */
  onUnsupported?: ((found: readonly Unsupported[]) => void) | undefined;
}

/** A service from an OpenAPI document. Its `description` is that document in the words of `defineService`. */
export interface OpenApiService extends LoadedService {
  createClient(options?: OpenApiClientOptions): LoadedClient;
}

/** The same, with the types that `sabrewing types` has printed. */
export interface TypedOpenApiService<Types extends ApiTypes> extends Omit<LoadedService, 'createClient'> {
  createClient<Defaults extends GivenFields = Record<never, never>>(
    options?: OpenApiClientOptions<Defaults, Types['schemes']>,
  ): OpenApiClient<Types, keyof Defaults>;
}

const finding = (kind: Unsupported['kind'], name: string, { path, message }: Fault): Unsupported => ({
  kind,
  name,
  path,
  reason: message,
});

function unsupportedIn({ endpoints, lostPaths }: Api): Unsupported[] {
  const found = endpoints.flatMap(({ name, fault, answers }) => {
    if (fault) return finding('operation', name, fault);
    const broken = answers
      .flatMap((answer) => [answer.fault, ...answer.media.map(({ model }) => model.fault)])
      .find(Boolean);
    return broken ? finding('model', name, broken) : [];
  });
  return [...found, ...Array.from(lostPaths, ([path, fault]) => finding('operation', path, fault))];
}

function compile(endpoint: Endpoint, validators: Validators): Operation {
  const { name, fault } = endpoint;
  const reader = new Reader({}, false);
  const [operation] = compileOperations(reader, { operations: { [name]: translate(endpoint, validators) } });
  reader.finish(`The operation ${name}`);
  assert(operation);
  return fault ? { ...operation, blocker: finding('operation', name, fault) } : operation;
}

/**
 * Reads OpenAPI 3.0, 3.1 or Swagger 2.0, from a file of JSON or YAML or from a parsed document. For a typed client,
 * give it the `Api` that `sabrewing types` prints.
 */
export function loadOpenApi(source: Source, options?: OpenApiOptions): Promise<OpenApiService>;
export function loadOpenApi<Types extends ApiTypes>(
  source: Source,
  options?: OpenApiOptions,
): Promise<TypedOpenApiService<Types>>;
export async function loadOpenApi(
  source: Source,
  options: OpenApiOptions = {},
): Promise<Omit<LoadedService, 'createClient'>> {
  const api = await readApi(source, options);
  const validators = {
    request: options.checkArguments === false ? undefined : new Validator('request'),
    response: options.strict ? new Validator('response') : undefined,
  };
  // A program calls few of a large document's operations, so each is translated when it is first needed.
  const describe = lazy(() => ({
    operations: Object.fromEntries(api.endpoints.map((one) => [one.name, translate(one, validators)])),
  }));
  const operations = new Map(api.endpoints.map((endpoint) => [endpoint, lazy(() => compile(endpoint, validators))]));
  const service: OpenApiService = {
    get description() {
      return describe();
    },
    unsupported: unsupportedIn(api),
    createClient: (clientOptions = {}) => bindOperations(api, operations, clientOptions),
  };
  announce(service.unsupported, api.source, options);
  return service;
}

/** The TypeScript declarations for a document, as `sabrewing types` prints them. They import nothing. */
export async function openApiTypes(
  source: Source,
  options: Pick<OpenApiOptions, 'folder' | 'fetch' | 'onUnsupported'> = {},
): Promise<string> {
  const api = await readApi(source, options);
  announce(unsupportedIn(api), api.source, options);
  return printDeclarations(api);
}
