import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import {
  createBody,
  createMessageKey,
  type Handler,
  HttpHeaders,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
} from '@sabrewing/http-messages';
import { formatRange } from '@sabrewing/http-utils';
import { raced } from '../core/abort.js';
import { discard, observeBody } from '../core/bodies.js';
import { type Check, has, PATH } from '../core/checks.js';
import { type CallContext, contextOf, perCall } from '../core/context.js';
import { toClientResponse } from '../core/delivery.js';
import { codeOf, messageOf, NetworkError, RequestError } from '../core/errors.js';
import { fileTarget } from './file-target.js';
import { streamTarget, type Target } from './target.js';
import { sizeIfContinues, versionOf } from './version.js';

/** A path, a `file:` URL or a Node stream. */
export type SaveTo = string | URL | Writable;

export const SAVE_TO_CHECK: Check = [
  (value) => PATH[0](value) || has(value, 'write'),
  'a path, a file: URL or a Node stream',
];

export interface DownloadSettings {
  to: SaveTo;
  resume: boolean | undefined;
  /** Whether a range of the same version could be appended to this response's body. */
  isJoinable(response: HttpResponse): boolean;
}

interface State {
  /** Whether the destination has had its body. */
  saved?: boolean;
  /** Whether the destination has bytes that cannot be taken back. */
  spoiled?: boolean;
  /** Settles when the files are in order. */
  saving?: Promise<unknown>;
}

const stateOf = perCall<State>(() => ({}));
const offsetKey = createMessageKey<number>('offset of a resumed download');

/** How often a download may be cut off without getting further than before. */
const MAX_SETBACKS = 3;
// A network that drops a connection often tells neither end, so silence is a cut too.
const INTERRUPTIONS = ['RESPONSE_CUT_OFF', 'IDLE_TIMEOUT'];

const isPath = (destination: SaveTo): destination is string | URL =>
  typeof destination === 'string' || destination instanceof URL;

/** One call's download, over as many requests as it takes. */
class Download {
  readonly #request: HttpRequest;
  readonly #context: CallContext;
  readonly #settings: DownloadSettings;
  readonly #mayResume: boolean;

  constructor(request: HttpRequest, settings: DownloadSettings) {
    this.#request = request;
    this.#context = contextOf(request);
    this.#settings = settings;
    this.#mayResume =
      settings.resume !== false &&
      request.method === 'GET' &&
      request.body.length === 0 &&
      !request.headers.has('range');
  }

  async run(next: Handler): Promise<HttpResponse> {
    const { to, resume } = this.#settings;
    const state = stateOf(this.#context);
    // A listener or middleware can start the call over, and standard output is still open then.
    if (state.spoiled) {
      const problem = `cannot save to ${this.#place}: it already has bytes of an earlier response`;
      throw new RequestError('SAVE_FAILED', problem, this.#request);
    }
    const keptFor = this.#mayResume && resume ? this.#request.url : undefined;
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
      state.saved = true;
      return response;
    } catch (error) {
      await target.abandon(error);
      throw error;
    } finally {
      state.spoiled = !target.canRestart && target.size > 0;
    }
  }

  async #fill(target: Target, next: Handler): Promise<HttpResponse> {
    const { trail, signal } = this.#context;
    let cutOff: unknown;
    for (let furthest = 0, setbacks = 0; ; ) {
      const { version, size: offset } = target;
      const resumes = version !== undefined && offset > 0;
      const headers = resumes && { Range: formatRange([{ start: offset }]), 'If-Range': version.validator };
      const response = await raced(
        next(headers ? this.#request.with({ headers }).attach(offsetKey, offset) : this.#request),
        signal,
        discard,
      );
      try {
        const size =
          resumes && response.status === 206
            ? sizeIfContinues(response, trail.request.url, version, offset)
            : undefined;
        if (size === undefined) {
          const isWrongRange = resumes && (response.status === 206 || response.status === 416);
          if (!response.ok && !isWrongRange) return response;
          if (offset > 0 && !target.canRestart) throw cutOff;
          if (response.status === 206 && !resumes && !this.#request.headers.has('range')) {
            throw new NetworkError(
              'MALFORMED_RESPONSE',
              'the server sent only a part, which was not asked for',
              trail.request,
            );
          }
          const canJoin = this.#mayResume && this.#settings.isJoinable(response);
          await this.#saving(target.begin(canJoin ? versionOf(response, trail.request.url) : undefined));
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
    const { signal, trail } = this.#context;
    for await (const chunk of observeBody(response.body, { signal })) {
      // A stream may never call back. A file always does, and must be quiet before it is closed.
      await raced(this.#saving(target.write(chunk)), target.canRestart ? undefined : signal);
    }
    if (size === undefined || target.size === size) return;
    const code = target.size < size ? 'RESPONSE_CUT_OFF' : 'MALFORMED_RESPONSE';
    throw new NetworkError(code, `the server sent ${target.size} of ${size} bytes`, trail.request);
  }

  /** The response as if it had come in one piece. Its content is in the target. */
  #result(response: HttpResponse, target: Target, wasJoined: boolean): HttpResponse {
    const headers = new HttpHeaders(response.headers).merge({
      'Content-Range': null,
      'Content-Length': target.size,
      'Content-MD5': null,
      'Content-Digest': null,
    });
    return toClientResponse(
      wasJoined ? response.with({ status: 200, headers }) : response,
      this.#context,
      createBody(null),
    );
  }

  get #place(): string {
    return isPath(this.#settings.to) ? String(this.#settings.to) : 'the stream';
  }

  #saving<T>(work: Promise<T>): Promise<T> {
    return work.catch((cause: unknown) => {
      const reason = codeOf(cause) === 'ENOENT' ? 'its folder does not exist' : messageOf(cause);
      throw new RequestError('SAVE_FAILED', `cannot save to ${this.#place}: ${reason}`, this.#request, { cause });
    });
  }
}

function download(request: HttpRequest, next: Handler, settings: DownloadSettings): Promise<HttpResponse> {
  if (request.method === 'HEAD') return next(request);
  const work = new Download(request, settings).run(next);
  if (isPath(settings.to)) stateOf(contextOf(request)).saving = work.catch(() => {});
  return work;
}

/** What a call with `saveTo` puts into the pipeline. */
export interface DownloadStages {
  /** Holds back the error of a call that was ended early until its files are in order. */
  settle: Middleware;
  /** Saves a response that middleware or a listener supplied. */
  saveSupplied: Middleware;
  /** Writes a 2xx body to a file or a stream. If it is cut off, the rest is fetched with `Range` and `If-Range`. */
  save: Middleware;
  /** Whether the body must come as the server keeps it, so that a range could continue it. */
  needsOffsets: boolean;
  /** Whether this response's body is to be saved. */
  takes(response: HttpResponse): boolean;
  /** The offset that this request goes on from. */
  offsetOf(request: HttpRequest): number;
}

export function downloadStages(settings: DownloadSettings): DownloadStages {
  return {
    async settle(request, next) {
      try {
        return await next(request);
      } catch (error) {
        await stateOf(contextOf(request)).saving;
        throw error;
      }
    },
    async saveSupplied(request, next) {
      const response = await next(request);
      if (stateOf(contextOf(request)).saved || !response.ok) return response;
      return download(request, async () => response, { ...settings, resume: false });
    },
    save: (request, next) => download(request, next, settings),
    needsOffsets: settings.resume !== false,
    takes: (response) => response.ok,
    offsetOf: (request) => request.attached(offsetKey) ?? 0,
  };
}
