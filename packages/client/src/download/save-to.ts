import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import {
  createBody,
  type Handler,
  HttpHeaders,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
} from '@sabrewing/http-messages';
import { formatRange } from '@sabrewing/http-utils';
import { isChecked } from '../checksums/checksums.js';
import { raced } from '../core/abort.js';
import { discard, observeBody } from '../core/bodies.js';
import type { Call } from '../core/context.js';
import { codeOf, messageOf, NetworkError, RequestError } from '../core/errors.js';
import { ClientResponse } from '../core/response.js';
import { fileTarget } from './file-target.js';
import { streamTarget, type Target } from './target.js';
import { sizeIfContinues, versionOf } from './version.js';

/** A path, a `file:` URL or a Node stream. */
export type SaveTo = string | URL | Writable;

/** How often a download may be cut off without getting further than before. */
const MAX_SETBACKS = 3;
// A network that drops a connection often tells neither end, so silence is a cut too.
const INTERRUPTIONS = ['RESPONSE_CUT_OFF', 'IDLE_TIMEOUT'];

const isPath = (destination: SaveTo): destination is string | URL =>
  typeof destination === 'string' || destination instanceof URL;

/** One call's download, over as many requests as it takes. */
class Download {
  readonly #request: HttpRequest;
  readonly #call: Call;
  readonly #destination: SaveTo;
  readonly #mayResume: boolean;

  constructor(request: HttpRequest, destination: SaveTo, call: Call, mayResume: boolean) {
    this.#request = request;
    this.#call = call;
    this.#destination = destination;
    this.#mayResume =
      mayResume && request.method === 'GET' && request.body.length === 0 && !request.headers.has('range');
  }

  async run(next: Handler): Promise<HttpResponse> {
    const to = this.#destination;
    // A listener or middleware can start the call over, and standard output is still open then.
    if (this.#call.spoiled) {
      const problem = `cannot save to ${this.#place}: it already has bytes of an earlier response`;
      throw new RequestError('SAVE_FAILED', problem, this.#request);
    }
    const keptFor = this.#mayResume && this.#call.settings.resume ? this.#request.url : undefined;
    const target = isPath(to)
      ? await this.#saving(fileTarget(typeof to === 'string' ? to : fileURLToPath(to), keptFor))
      : streamTarget(to);
    try {
      const response = await this.#fill(target, next);
      if (!response.ok) {
        await target.abandon();
        return response;
      }
      await this.#saving(target.commit());
      this.#call.saved = true;
      return response;
    } catch (error) {
      await target.abandon(error);
      throw error;
    } finally {
      this.#call.resumedAt = 0;
      this.#call.spoiled = !target.canRestart && target.size > 0;
    }
  }

  async #fill(target: Target, next: Handler): Promise<HttpResponse> {
    const call = this.#call;
    let cutOff: unknown;
    for (let furthest = 0, setbacks = 0; ; ) {
      const { version, size: offset } = target;
      const resumes = version !== undefined && offset > 0;
      call.resumedAt = resumes ? offset : 0;
      const headers = resumes && { Range: formatRange([{ start: offset }]), 'If-Range': version.validator };
      const response = await raced(
        next(headers ? this.#request.with({ headers }) : this.#request),
        call.signal,
        discard,
      );
      try {
        const size =
          resumes && response.status === 206 ? sizeIfContinues(response, call.request.url, version, offset) : undefined;
        if (size === undefined) {
          const isWrongRange = resumes && (response.status === 206 || response.status === 416);
          if (!response.ok && !isWrongRange) return response;
          if (offset > 0 && !target.canRestart) throw cutOff;
          if (response.status === 206 && !resumes && !this.#request.headers.has('range')) {
            throw new NetworkError(
              'MALFORMED_RESPONSE',
              'the server sent only a part, which was not asked for',
              call.request,
            );
          }
          // A checksum covers one response, so it cannot vouch for a file made of two.
          const canJoin = this.#mayResume && !call.decoded && !isChecked(response, call);
          await this.#saving(target.begin(canJoin ? versionOf(response, call.request.url) : undefined));
          if (isWrongRange) {
            discard(response);
            continue;
          }
        }
        await this.#copy(response, target, size);
        return this.#result(response, target, size !== undefined);
      } catch (error) {
        discard(response);
        if (codeOf(error) === 'CHECKSUM_MISMATCH' || codeOf(error) === 'MALFORMED_RESPONSE') target.version = undefined;
        if (target.size <= furthest) setbacks++;
        else setbacks = 0;
        furthest = Math.max(furthest, target.size);
        const goesOn =
          INTERRUPTIONS.includes(codeOf(error)) && error !== cutOff && target.version && setbacks < MAX_SETBACKS;
        if (!goesOn) throw error;
        cutOff = error;
      }
    }
  }

  async #copy(response: HttpResponse, target: Target, size: number | undefined): Promise<void> {
    const { signal, request } = this.#call;
    for await (const chunk of observeBody(response.body, { signal })) {
      // A stream may never call back. A file always does, and must be quiet before it is closed.
      await raced(this.#saving(target.write(chunk)), target.canRestart ? undefined : signal);
    }
    if (size === undefined || target.size === size) return;
    const code = target.size < size ? 'RESPONSE_CUT_OFF' : 'MALFORMED_RESPONSE';
    throw new NetworkError(code, `the server sent ${target.size} of ${size} bytes`, request);
  }

  /** The response as if it had come in one piece. Its content is in the target. */
  #result(response: HttpResponse, target: Target, wasJoined: boolean): ClientResponse {
    const headers = new HttpHeaders(response.headers).merge({
      'Content-Range': null,
      'Content-Length': target.size,
      'Content-MD5': null,
      'Content-Digest': null,
    });
    return new ClientResponse(
      wasJoined ? response.with({ status: 200, headers }) : response,
      this.#call,
      createBody(null),
    );
  }

  get #place(): string {
    return isPath(this.#destination) ? String(this.#destination) : 'the stream';
  }

  #saving<T>(work: Promise<T>): Promise<T> {
    return work.catch((cause: unknown) => {
      const reason = codeOf(cause) === 'ENOENT' ? 'its folder does not exist' : messageOf(cause);
      throw new RequestError('SAVE_FAILED', `cannot save to ${this.#place}: ${reason}`, this.#request, { cause });
    });
  }
}

function download(
  request: HttpRequest,
  next: Handler,
  destination: SaveTo,
  call: Call,
  mayResume: boolean,
): Promise<HttpResponse> {
  if (request.method === 'HEAD') return next(request);
  const work = new Download(request, destination, call, mayResume).run(next);
  if (isPath(destination)) call.saving = work.catch(() => {});
  return work;
}

/** Writes a 2xx body to a file or a stream. If it is cut off, the rest is fetched with `Range` and `If-Range`. */
export function saveTo(destination: SaveTo, call: Call): Middleware {
  return (request, next) => download(request, next, destination, call, call.settings.resume !== false);
}

/** Saves a response that middleware or a listener supplied. */
export function saveSupplied(destination: SaveTo, call: Call): Middleware {
  return async (request, next) => {
    const response = await next(request);
    return call.saved || !response.ok ? response : download(request, async () => response, destination, call, false);
  };
}
