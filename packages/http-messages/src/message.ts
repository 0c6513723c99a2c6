import type { Readable } from 'node:stream';
import type { HttpBody, ReadOptions } from './body.js';
import { decodeText } from './charset.js';
import { type BodyInit, createBody } from './create-body.js';
import { HttpMessageError } from './errors.js';
import { type HeadersInit, HttpHeaders } from './headers.js';
import { alignBoundary } from './multipart-boundary.js';

/** What requests and responses have in common when they are made, or copied with `with()`. */
export interface MessageInit {
  /**
   * In `with()`, a plain object changes the names that it holds (`null` removes one), while `HttpHeaders` or other
   * pairs replace them all. They are always copied.
   */
  headers?: HeadersInit | undefined;
  /** In `with()`, `null` drops the body. A new body drops the old `Content-Length` and `Transfer-Encoding`. */
  body?: BodyInit;
  /** `1.1` by default. */
  httpVersion?: string | undefined;
}

/** Names one piece of data that messages may carry, and gives it a type. */
export interface MessageKey<T> {
  readonly description: string;
  /** Only there for the type checker. */
  readonly type?: T;
}

/** Makes a key for `message.attach()` and `message.attached()`. Two keys never collide. */
export function createMessageKey<T>(description: string): MessageKey<T> {
  return { description };
}

interface Attachment {
  readonly key: MessageKey<unknown>;
  readonly value: unknown;
  readonly rest: Attachment | undefined;
}

/** A value that is replaced is let go, or a request that is sent again and again would hold on to every call. */
function without(key: MessageKey<unknown>, list: Attachment | undefined): Attachment | undefined {
  if (!list || list.key === key) return list?.rest;
  const rest = without(key, list.rest);
  return rest === list.rest ? list : { ...list, rest };
}

export type Writable<T> = { -readonly [Name in keyof T]: T[Name] };

function checkVersion(version: string): string {
  if (version === '1.1' || /^\d(?:\.\d)?$/.test(version)) return version;
  throw new HttpMessageError('INVALID_MESSAGE', `${JSON.stringify(version)} is not an HTTP version such as "1.1"`);
}

/** The headers and body of a request or a response. */
export abstract class HttpMessage {
  readonly headers: HttpHeaders;
  /** Always there: a message without content has a body of length 0. */
  readonly body: HttpBody;
  readonly httpVersion: string;
  // Not a #field, since copies are made without the constructor. Behind a function, so that printing a message
  // does not print what others attached to it.
  private lookUp: (() => Attachment) | undefined;

  constructor(init: MessageInit) {
    this.headers = new HttpHeaders(init.headers);
    this.body = createBody(init.body);
    this.httpVersion = checkVersion(init.httpVersion ?? '1.1');
    if (this.body.type && !this.headers.has('content-type')) this.headers.add('Content-Type', this.body.type);
    else if (this.body.type?.startsWith('multipart/')) alignBoundary(this.headers, this.body.type);
  }

  /** The request line or the status line, without its line end. */
  abstract get startLine(): string;

  /** The whole body. */
  bytes(options?: ReadOptions): Promise<Uint8Array> {
    return this.read(options, (bytes) => bytes);
  }

  /** The body as text: by its byte order mark, then by the declared charset, then as UTF-8. */
  text(options?: ReadOptions): Promise<string> {
    return this.read(options, (bytes) =>
      decodeText(bytes, this.headers.get('content-type'), this.refusesUnknownCharset),
    );
  }

  /** The body, parsed as JSON whatever its declared type. */
  json(options?: ReadOptions): Promise<unknown>;
  /** The same, taken on trust to be a `T`. */
  json<T>(options?: ReadOptions): Promise<T>;
  json(options?: ReadOptions): Promise<unknown> {
    return this.read(options, (bytes) => {
      const text = decodeText(bytes, this.headers.get('content-type'), this.refusesUnknownCharset);
      try {
        return JSON.parse(text);
      } catch (error) {
        // The parser's own message quotes the body, which may hold a secret.
        const place = / at position \d+/.exec(String(error))?.[0] ?? '';
        const found = text === '' ? 'it is empty' : `its type is ${this.headers.get('content-type') ?? 'not given'}`;
        throw new HttpMessageError('INVALID_JSON', `The body is not valid JSON${place} (${found})`);
      }
    });
  }

  /** The body as a Node stream, which is also an async iterable of bytes. */
  stream(): Readable {
    return this.body.stream();
  }

  /** A copy that carries `value`. So does every copy made from it. */
  attach<T>(key: MessageKey<T>, value: T): this {
    const copy = this.copy({});
    const attachment = { key, value, rest: without(key, this.lookUp?.()) };
    // Not assigned directly: V8 would put that function among long-lived objects, and all that it reaches with it.
    const lookUp = (): Attachment => attachment;
    copy.lookUp = lookUp;
    return copy;
  }

  /** What was attached under the key, if anything. */
  attached<T>(key: MessageKey<T>): T | undefined {
    let each = this.lookUp?.();
    while (each && each.key !== key) each = each.rest;
    return each?.value as T | undefined;
  }

  /** A copy with more methods, getters or values. They stay, with their types, through `with()`. */
  decorate<Extras extends object>(extras: Extras & ThisType<this & Extras>): this & Extras {
    const taken = Object.keys(extras).find((name) => Object.hasOwn(this, name));
    if (taken) throw new HttpMessageError('INVALID_MESSAGE', `A decorator cannot replace "${taken}": use with()`);
    const prototype = Object.create(Object.getPrototypeOf(this), Object.getOwnPropertyDescriptors(extras));
    return Object.setPrototypeOf(this.copy({}), prototype);
  }

  /** The message for people to read: credentials and cookies are hidden, and a stream is left unread. */
  toString(): string {
    const { buffered } = this.body;
    return `${this.startLine}\r\n${this.headers}\r\n${buffered ? decodeText(buffered, undefined) : '[stream]'}`;
  }

  /** @internal A server can tell its client to send another charset. A client has to make do with what it got. */
  protected get refusesUnknownCharset(): boolean {
    return true;
  }

  /** Lets a subclass say whose fault a failed read is. */
  protected blame(error: unknown): unknown {
    return error;
  }

  /** A copy of the same class, with the same decorations. */
  protected copy({ headers, body, httpVersion }: MessageInit): this {
    const copy: this = Object.assign(Object.create(Object.getPrototypeOf(this)), this);
    const fields: Writable<HttpMessage> = copy;
    const replacing = headers !== undefined && Symbol.iterator in headers;
    fields.headers = new HttpHeaders(replacing ? headers : this.headers);
    if (body !== undefined && body !== this.body) {
      fields.body = createBody(body);
      if (!replacing) {
        copy.headers.remove('content-length');
        copy.headers.remove('transfer-encoding');
      }
      // A type that came with the old body goes with it. One that the caller chose stays.
      const current = copy.headers.get('content-type');
      if (current === undefined || (copy.body.type && !replacing && current === this.body.type)) {
        copy.headers.set('Content-Type', copy.body.type);
      }
    }
    if (headers !== undefined && !replacing) copy.headers.merge(headers);
    if (copy.body.type?.startsWith('multipart/')) alignBoundary(copy.headers, copy.body.type);
    if (httpVersion !== undefined) fields.httpVersion = checkVersion(httpVersion);
    return copy;
  }

  private async read<T>(options: ReadOptions | undefined, convert: (bytes: Uint8Array) => T): Promise<T> {
    try {
      return convert((options === undefined && this.body.buffered) || (await this.body.bytes(options)));
    } catch (error) {
      throw this.blame(error);
    }
  }
}
