import {
  type HttpBody,
  type HttpRequest,
  HttpResponse,
  type MessageKey,
  type ReadOptions,
} from '@sabrewing/http-messages';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { withoutCallSignal } from './call-signal.js';
import type { Call } from './context.js';
import { SchemaError } from './errors.js';

/** One redirect that was followed. */
export interface Redirect {
  /** The URL that answered with the redirect. */
  readonly url: string;
  readonly status: number;
  /** Where it led, as an absolute URL. */
  readonly location: string;
}

/** When each step of a call ended, in milliseconds from its start. A step that did not happen is `undefined`. */
export interface Timings {
  /** When the call started, in milliseconds since 1970. */
  readonly start: number;
  lookup: number | undefined;
  connect: number | undefined;
  tls: number | undefined;
  /** The headers of the last response. */
  firstByte: number | undefined;
  /** The end of the body. For a stream it is set when the stream has been read. */
  total: number | undefined;
}

/** A response, with the facts of the call that got it. */
export class ClientResponse extends HttpResponse {
  /** The URL that answered, after redirects. */
  readonly url: string;
  readonly redirects: readonly Redirect[];
  readonly timings: Timings;
  /** Whether the content came from the cache, with or without asking the server. */
  readonly fromCache: boolean;
  // Behind functions, so that printing a response does not print them.
  private readonly sent: () => HttpRequest;
  private readonly source: () => HttpResponse;

  /** @internal Left out of the declarations, which would otherwise reach the whole transport. */
  constructor(source: HttpResponse, call: Call, body: HttpBody = source.body) {
    super(source.status, {
      headers: source.headers,
      body,
      statusText: source.statusText,
      httpVersion: source.httpVersion,
    });
    const { request } = call;
    this.headers.conceal(call.secretHeaders);
    // Middleware may have replaced all of the request's headers.
    request.headers.conceal(call.secretHeaders);
    this.url = request.url;
    this.redirects = call.redirects;
    this.timings = call.timings;
    this.fromCache = call.fromCache;
    this.sent = () => request;
    this.source = () => source;
  }

  /** The last request of the call, as it was before `auth` and the cookie jar added to it. */
  get request(): HttpRequest {
    const request = this.sent();
    return request.signal?.aborted ? withoutCallSignal(request) : request;
  }

  override attached<T>(key: MessageKey<T>): T | undefined {
    return super.attached(key) ?? this.source().attached(key);
  }

  /** The body as JSON. A Standard Schema validator (zod, valibot, ArkType) checks it and gives it its type. */
  override json<Schema extends StandardSchemaV1>(schema: Schema): Promise<StandardSchemaV1.InferOutput<Schema>>;
  override json(options?: ReadOptions): Promise<unknown>;
  override json(argument?: StandardSchemaV1 | ReadOptions): Promise<unknown> {
    if (argument === undefined || !('~standard' in argument)) return super.json(argument);
    return super.json().then(async (value) => {
      const result = await argument['~standard'].validate(value);
      if (result.issues) throw new SchemaError(this, result.issues);
      return result.value;
    });
  }
}

/** The response itself if it already has a call's facts. */
export function toClientResponse(response: HttpResponse, call: Call): ClientResponse {
  const isOurs = response instanceof ClientResponse && response.timings === call.timings;
  return isOurs ? response : new ClientResponse(response, call);
}
