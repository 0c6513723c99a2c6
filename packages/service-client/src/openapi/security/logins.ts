import { type Auth, type Client, type ClientOptions, ConfigError, createClient } from '@sabrewing/client';
import { digestAuth } from '@sabrewing/digest-auth';
import { compose, type Middleware } from '@sabrewing/http-messages';
import { parseUrl } from '@sabrewing/http-utils';
import type { Requirement } from '../operations/endpoint.js';
import { basicOf, type ClientCredentials, clientCredentials } from './client-credentials.js';
import type { Scheme } from './schemes.js';

/** For one security scheme: a key or a token, a login, an OAuth 2 client, or a middleware. */
export type Credential = string | Auth | ClientCredentials;

const NEEDS: Record<Scheme['kind'], string> = {
  apiKey: 'a key in printable ASCII',
  basic: '{ username, password }, with no colon in the name',
  digest: '{ username, password }',
  bearer: 'a token in printable ASCII',
  oauth2: '{ clientId, clientSecret }, or a token in printable ASCII',
  other: 'a middleware',
};

/** It yields to a header that the caller set. */
const header =
  (name: string, value: string): Middleware =>
  (request, next) =>
    next(request.headers.has(name) ? request : request.with({ headers: { [name]: value } }));

function apiKey({ place, name }: Extract<Scheme, { kind: 'apiKey' }>, key: string): Middleware {
  if (place === 'header') return header(name, key);
  if (place === 'cookie') return (request, next) => next(request.withCookies({ [name]: key }));
  return (request, next) => next(request.query.has(name) ? request : request.withQuery({ [name]: key }));
}

const isTexts = (...values: unknown[]): boolean => values.every((value) => typeof value === 'string');

/** The middleware for a credential that needs no token endpoint, if it fits the scheme. */
function signerOf(scheme: Scheme, given: Credential): Middleware | undefined {
  if (typeof given === 'function') return given;
  if (typeof given !== 'string' && (typeof given !== 'object' || 'clientId' in given)) return undefined;
  if (typeof given === 'object' && !('token' in given)) {
    const { username, password } = given;
    if (!isTexts(username, password)) return undefined;
    if (scheme.kind === 'digest') return digestAuth({ username, password });
    return scheme.kind === 'basic' && !username.includes(':')
      ? header('Authorization', basicOf(username, password))
      : undefined;
  }
  const text = typeof given === 'string' ? given : given.token;
  if (!isTexts(text) || !/^[ -~]+$/.test(text)) return undefined;
  if (scheme.kind === 'apiKey') return apiKey(scheme, text);
  return scheme.kind === 'bearer' || scheme.kind === 'oauth2' ? header('Authorization', `Bearer ${text}`) : undefined;
}

/** The credentials of one client. */
export class Logins {
  readonly #schemes: ReadonlyMap<string, Scheme>;
  readonly #options: ClientOptions;
  readonly #signers = new Map<string, (scopes: readonly string[], baseUrl: string) => Middleware>();
  #ownDigest: Middleware | undefined;
  #http: Client | undefined;

  constructor(
    schemes: ReadonlyMap<string, Scheme>,
    credentials: Readonly<Record<string, Credential | undefined>>,
    options: ClientOptions,
  ) {
    this.#schemes = schemes;
    this.#options = options;
    for (const [name, given] of Object.entries(credentials)) {
      if (given === undefined) continue;
      const scheme = schemes.get(name);
      const wrong = (fault: string): ConfigError => new ConfigError('INVALID_OPTION', `credentials.${name} ${fault}`);
      if (!scheme)
        throw wrong(`is not a security scheme of the document, which has ${[...schemes.keys()].join(', ') || 'none'}`);
      const signer = given === null ? undefined : signerOf(scheme, given);
      if (signer) this.#signers.set(name, () => signer);
      else if (
        scheme.kind === 'oauth2' &&
        given &&
        typeof given === 'object' &&
        'clientId' in given &&
        isTexts(given.clientId, given.clientSecret)
      ) {
        const url = String(given.tokenUrl ?? scheme.tokenUrl ?? '');
        if (!url) throw wrong('needs a tokenUrl, since the document names none for client credentials');
        this.#signers.set(name, this.#grants(url, given));
      } else throw wrong(`must be ${NEEDS[scheme.kind]}`);
    }
  }

  /** What signs an operation's requests, or `undefined` to leave that to the client's `auth`. */
  authFor(requirements: readonly Requirement[], baseUrl: string): Middleware | undefined {
    const held = (requirement: Requirement): string[] =>
      [...requirement.keys()].filter((name) => this.#signers.has(name));
    const started = requirements.filter((one) => held(one).length > 0);
    const chosen = started.find((one) => held(one).length === one.size) ?? started[0];
    const stages = [...(chosen ?? [])].flatMap(([name, scopes]) => this.#signers.get(name)?.(scopes, baseUrl) ?? []);
    const kinds = requirements.flatMap((one) => [...one.keys()].map((name) => this.#schemes.get(name)?.kind));
    const isDigest = kinds.includes('digest') && !kinds.includes('basic');
    if (!chosen && !isDigest) return undefined;
    // Keys go beside the client's `auth`, and any other scheme takes its place.
    const isKeys = !chosen || held(chosen).every((name) => this.#schemes.get(name)?.kind === 'apiKey');
    const own = isKeys ? this.#own(isDigest) : undefined;
    return (request, next) => compose([...stages, own], next)(request);
  }

  /** The client's `auth`. A password is not sent in the clear to an operation that asks for Digest. */
  #own(isDigest: boolean): Middleware | undefined {
    const { auth } = this.#options;
    if (!auth || typeof auth === 'function') return auth ?? undefined;
    if ('token' in auth) return signerOf({ kind: 'bearer' }, auth);
    if (!isDigest) return signerOf({ kind: 'basic' }, auth);
    this.#ownDigest ??= signerOf({ kind: 'digest' }, auth);
    return this.#ownDigest;
  }

  /** One token for each endpoint and set of scopes. */
  #grants(tokenUrl: string, login: ClientCredentials): (scopes: readonly string[], baseUrl: string) => Middleware {
    const grants = new Map<string, Middleware>();
    return (scopes, baseUrl) => {
      // It reaches the network as the client does, but has none of its headers, query or credentials.
      const { transport, dispatcher, tls, proxy, connectTimeout, httpVersion, lenient, signal, retry, timeout } =
        this.#options;
      const ways = { transport, dispatcher, tls, proxy, connectTimeout, httpVersion, lenient, signal, retry };
      this.#http ??= createClient({ ...ways, timeout: timeout || 30_000, redirects: false, throwOnError: false });
      const url = parseUrl(tokenUrl, baseUrl.replace(/\/?$/, '/'))?.href ?? tokenUrl;
      const scope = [...(login.scopes ?? scopes)].sort().join(' ');
      const grant = grants.get(`${url} ${scope}`) ?? clientCredentials(this.#http, url, login, scope);
      grants.set(`${url} ${scope}`, grant);
      return grant;
    };
  }
}
