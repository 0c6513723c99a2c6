import { ConfigError, createClient } from '@sabrewing/client';
import { HttpHeaders } from '@sabrewing/http-messages';
import type { Operation } from '../description/operations.js';
import { type Binding, createMethod } from '../method.js';
import type { LoadedClient, ServiceClientOptions } from '../service.js';
import type { GivenFields } from '../values.js';
import { lazy } from './lazy.js';
import type { Endpoint } from './operations/endpoint.js';
import type { Api } from './operations/read-api.js';
import { type ServerOptions, urlOf } from './operations/servers.js';
import { type Credential, Logins } from './security/logins.js';

/** The options of a client for an OpenAPI document. */
export interface OpenApiClientOptions<Defaults = GivenFields, SchemeName extends string = string>
  extends ServiceClientOptions<Defaults>,
    ServerOptions {
  /** By the names of the document's security schemes. Each operation gets those that it asks for. */
  credentials?: { readonly [Name in SchemeName]?: Credential | undefined } | undefined;
}

function checkServerOptions({ servers, endpoints }: Api, { server, serverVariables = {} }: ServerOptions): void {
  if (server !== undefined && !servers[server])
    throw new ConfigError(
      'INVALID_OPTION',
      `server must be the index of one of the document's ${servers.length} servers`,
    );
  for (const name of Object.keys(serverVariables)) {
    const all = [...servers, ...endpoints.flatMap((endpoint) => endpoint.servers)];
    if (!all.some(({ url }) => url.includes(`{${name}}`)))
      throw new ConfigError('INVALID_OPTION', `serverVariables.${name} is not in the URL of any server`);
  }
}

/** A method for each operation, with the server and the credentials that the document names for it. */
export function bindOperations(
  api: Api,
  operations: ReadonlyMap<Endpoint, () => Operation>,
  given: OpenApiClientOptions,
): LoadedClient {
  const { defaults = {}, credentials = {}, server = 0, serverVariables, ...options } = given;
  checkServerOptions(api, given);
  const root = createClient(options);
  const logins = new Logins(api.schemes, credentials, options);
  const headers = new HttpHeaders(options.headers);
  const bindings = new Map<string, Binding>();

  function bind({ servers, security }: Endpoint): Binding {
    const chosen = servers[server] ?? servers[0] ?? api.servers[server];
    const baseUrl = options.baseUrl === undefined ? urlOf(chosen, serverVariables, api.url) : String(options.baseUrl);
    if (typeof baseUrl !== 'string') {
      // Other operations may have servers that will do.
      const fail = (): never => {
        throw baseUrl;
      };
      return { http: { request: fail, createRequest: fail }, baseUrl: undefined, defaults, headers };
    }
    const key = JSON.stringify([baseUrl, security.map((requirement) => [...requirement])]);
    let binding = bindings.get(key);
    if (!binding) {
      const auth = logins.authFor(security, baseUrl);
      const http = auth || options.baseUrl === undefined ? root.extend({ baseUrl, ...(auth && { auth }) }) : root;
      binding = { http, baseUrl, defaults, headers };
      bindings.set(key, binding);
    }
    return binding;
  }

  const client = {};
  for (const [endpoint, operation] of operations) {
    const binding = bind(endpoint);
    Object.defineProperty(client, endpoint.name, {
      enumerable: true,
      configurable: true,
      get: lazy(() => createMethod(operation(), binding)),
      // As a test's stub does.
      set: (value: unknown) => Object.defineProperty(client, endpoint.name, { value, writable: true }),
    });
  }
  return client;
}
