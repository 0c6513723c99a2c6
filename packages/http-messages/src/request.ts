import {
  formatCookies,
  isToken,
  type PlainObject,
  parseCookies,
  parseMimeType,
  Query,
  type QueryFormat,
  type QueryInit,
  splitUrl,
  trimSpace,
} from '@sabrewing/http-utils';
import { HttpBody, type ReadOptions } from './body.js';
import { HttpMessageError } from './errors.js';
import { HttpMessage, type MessageInit, type Writable } from './message.js';
import {
  DEFAULT_MAX_PARTS,
  decodeMultipart,
  type FormLimits,
  type FormPart,
  tooManyParts,
} from './multipart-decoder.js';
import { segmentsBelow } from './path-below.js';

/** Facts about the connection that a server got a request on. */
export interface Connection {
  readonly remoteAddress?: string | undefined;
  readonly remotePort?: number | undefined;
  readonly localAddress?: string | undefined;
  readonly localPort?: number | undefined;
  /** There only if the connection is TLS. */
  readonly tls?:
    | {
        readonly protocol: string | undefined;
        /** The client's certificate in PEM, if it sent one that verified. */
        readonly clientCertificate?: string | undefined;
      }
    | undefined;
}

/** The optional parts of a request. */
export interface RequestInit extends MessageInit {
  /** Where the application is mounted, as a path or a URL. `/` by default. */
  baseUrl?: string | undefined;
  connection?: Connection | undefined;
  /** A function is called only when somebody asks for the signal, and must give the same one each time. */
  signal?: AbortSignal | (() => AbortSignal) | undefined;
}

/** What `request.with()` can change. */
export interface RequestChanges extends RequestInit {
  method?: string | undefined;
  url?: string | URL | undefined;
}

function checkMethod(method: string): string {
  if (method === 'GET') return method;
  if (isToken(method)) return method.toUpperCase();
  throw new HttpMessageError('INVALID_MESSAGE', `${JSON.stringify(method)} is not an HTTP method`);
}

function checkUrl(url: string | URL): string {
  const text = String(url);
  if (!/[^\x21-\x7e]/.test(text)) return text;
  if (/[\p{Control}\p{Surrogate}]/u.test(text)) {
    throw new HttpMessageError('INVALID_MESSAGE', 'A URL cannot hold a line break or control character');
  }
  const { origin } = splitUrl(text);
  return origin + text.slice(origin.length).replace(/[^\x21-\x7e]+/g, encodeURIComponent);
}

/** An HTTP request, for clients and servers alike. Change one by copying it with `with()`. */
export class HttpRequest extends HttpMessage {
  /** In upper case. */
  readonly method: string;
  /** As given, but for spaces and non-ASCII characters, which are encoded. From a server it is absolute. */
  readonly url: string;
  /** Where the application is mounted. `path` and `segments` are relative to it. */
  readonly baseUrl: string;
  /** There if a server received the request. */
  readonly connection: Connection | undefined;
  private abort: RequestInit['signal'];

  constructor(method: string, url: string | URL, init: RequestInit = {}) {
    super(init);
    this.method = checkMethod(method);
    this.url = checkUrl(url);
    this.baseUrl = init.baseUrl ?? '/';
    this.connection = init.connection;
    this.abort = init.signal;
  }

  /** Aborts when the answer is no longer wanted: on a server, when the client goes away. */
  get signal(): AbortSignal | undefined {
    return typeof this.abort === 'function' ? this.abort() : this.abort;
  }

  /** The path and query, as they stand in the request line. */
  get target(): string {
    const { path, query } = splitUrl(this.url);
    // RFC 9112 §3.2: two forms have no path, `*` and the `host:port` of a CONNECT.
    const rooted =
      path.startsWith('/') || this.url === '*' || (this.method === 'CONNECT' && path !== '') ? path : `/${path}`;
    return query === undefined ? rooted : `${rooted}?${query}`;
  }

  /** `url` if it is absolute, and otherwise completed from the `Host` header and the connection. */
  get absoluteUrl(): string {
    if (splitUrl(this.url).origin) return this.url;
    // Or a Host such as `h/a#` would put a path of the sender's choice in place of the real one.
    const host = this.headers.get('host')?.replace(/[/\\?#@]/g, encodeURIComponent) || 'localhost';
    const origin = `${this.connection?.tls ? 'https' : 'http'}://${host}`;
    return this.url === '*' ? origin : origin + this.target;
  }

  /** The decoded names of the path below `baseUrl`. One may hold a slash. Throws if the path is outside. */
  get segments(): string[] {
    return this.url === '*' ? [] : segmentsBelow(this.baseUrl, this.url);
  }

  /** The decoded path below `baseUrl`, with no slash at either end and never a `..`. Throws if it is outside. */
  get path(): string {
    const path = this.segments.join('/');
    if (!/^[/\\]|(?:^|[/\\])\.\.(?:[/\\]|$)/.test(path)) return path;
    throw new HttpMessageError('INVALID_PATH', 'The path hides ".." or a root behind an encoded slash');
  }

  /** A fresh copy of the query's parameters. To change them, use `withQuery`. */
  get query(): Query {
    return new Query(`?${splitUrl(this.url).query ?? ''}`);
  }

  /** The cookies by name, with their values as sent. */
  get cookies(): Map<string, string> {
    return parseCookies(this.headers.getAll('cookie'));
  }

  get startLine(): string {
    return `${this.method} ${this.target} HTTP/${this.httpVersion}`;
  }

  /** Streams the fields and files of a URL-encoded or multipart form. Files may be of any size, unless `maxBytes` is given. */
  async *formParts(limits: FormLimits & ReadOptions = {}): AsyncGenerator<FormPart> {
    const type = this.headers.get('content-type') ?? '';
    const essence = parseMimeType(type)?.essence;
    if (essence === 'multipart/form-data') return yield* decodeMultipart(this.body, type, limits);
    if (essence !== 'application/x-www-form-urlencoded') {
      throw new HttpMessageError(
        'UNSUPPORTED_MEDIA_TYPE',
        `Expected a form, but the body is ${essence ?? 'of no type'}`,
      );
    }
    const { maxParts = DEFAULT_MAX_PARTS } = limits;
    const text = await this.text(limits);
    if (text.split('&', maxParts + 1).length > maxParts) throw tooManyParts(maxParts);
    for (const [name, value] of new Query(`?${text}`)) yield { kind: 'field', name, value: value ?? '' };
  }

  /** Reads a whole URL-encoded or multipart form into memory. Uploads are `File` objects. */
  async form(limits: FormLimits & ReadOptions = {}): Promise<FormData> {
    const form = new FormData();
    for await (const part of this.with({ body: new HttpBody(await this.bytes(limits)) }).formParts(limits)) {
      if (part.kind === 'field') form.append(part.name, part.value);
      else form.append(part.name, new File([await part.body.bytes()], part.filename, { type: part.type }));
    }
    return form;
  }

  /** A copy with these changes. It shares the body, and keeps decorations and attached data. */
  with(changes: RequestChanges): this {
    const copy = this.copy(changes);
    const fields: Writable<HttpRequest> = copy;
    if (changes.method !== undefined) fields.method = checkMethod(changes.method);
    if (changes.url !== undefined) fields.url = checkUrl(changes.url);
    if (changes.baseUrl !== undefined) fields.baseUrl = changes.baseUrl;
    if (changes.connection !== undefined) fields.connection = changes.connection;
    if (changes.signal !== undefined) copy.abort = changes.signal;
    return copy;
  }

  /** A copy with these parameters set in its query. `undefined` removes one, and the others keep their spelling. */
  withQuery(changes: QueryInit, format?: QueryFormat): this {
    const { origin, path, fragment } = splitUrl(this.url);
    const query = this.query.merge(changes).toString(format).replaceAll('#', '%23');
    return this.with({ url: origin + path + (query && `?${query}`) + (fragment === undefined ? '' : `#${fragment}`) });
  }

  /** A copy with these cookies set in its `Cookie` header. `undefined` or `null` removes one, and the others stay. */
  withCookies(changes: Readonly<Record<string, string | null | undefined>> | PlainObject): this {
    const pairs = this.headers.get('cookie')?.split(';').map(trimSpace) ?? [];
    const kept = pairs.filter((pair) => !Object.hasOwn(changes, trimSpace(pair.split('=', 1)[0] ?? '')));
    const added = formatCookies(Object.entries(changes).filter(([, value]) => value !== undefined && value !== null));
    return this.with({ headers: { Cookie: [...kept, added].filter((text) => text !== '').join('; ') || null } });
  }
}
