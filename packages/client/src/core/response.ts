import {
  type HttpBody,
  type HttpRequest,
  HttpResponse,
  type MessageKey,
  type ReadOptions,
} from '@sabrewing/http-messages';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { withoutCallSignal } from './call-signal.js';
import type { CallContext } from './context.js';
import { isFromCache } from './from-cache.js';
import type { Timings } from './timings.js';
import type { Redirect } from './trail.js';

/** Makes the error for JSON that does not fit a schema. Errors hold responses, so a response cannot import one. */
type Misfit = (response: ClientResponse, issues: readonly StandardSchemaV1.Issue[]) => Error;

/** V8 puts a function that is assigned straight to a property among long-lived objects, and the whole call with it. */
function behind<T>(value: T): () => T {
  return () => value;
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
  /** @internal */
  private readonly misfit: Misfit;

  /** @internal */
  constructor(source: HttpResponse, context: CallContext, body: HttpBody, misfit: Misfit) {
    super(source.status, {
      headers: source.headers,
      body,
      statusText: source.statusText,
      httpVersion: source.httpVersion,
    });
    const { secrets, clock, trail } = context;
    const { request } = trail;
    this.headers.conceal(secrets.headers);
    // Middleware may have replaced all of the request's headers.
    request.headers.conceal(secrets.headers);
    this.url = request.url;
    this.redirects = trail.redirects;
    this.timings = clock.timings;
    this.fromCache = isFromCache(source, context);
    this.sent = behind(request);
    this.source = behind(source);
    this.misfit = misfit;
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
  override json<T>(schema: StandardSchemaV1<unknown, T>): Promise<T>;
  override json(options?: ReadOptions): Promise<unknown>;
  /** The same, taken on trust to be a `T`. */
  override json<T>(options?: ReadOptions): Promise<T>;
  override json(argument?: StandardSchemaV1 | ReadOptions): Promise<unknown> {
    if (argument === undefined || !('~standard' in argument)) return super.json(argument);
    return super.json().then(async (value) => {
      const result = await argument['~standard'].validate(value);
      if (result.issues) throw this.misfit(this, result.issues);
      return result.value;
    });
  }
}
