import { readFile } from 'node:fs/promises';
import { isUint8Array } from 'node:util/types';
import {
  type Handler,
  type HttpRequest,
  HttpResponse,
  parseResponse,
  type ResponseChanges,
} from '@sabrewing/http-messages';
import { ConfigError, describeRequest, isError } from '../core/errors.js';

/** A response, its parts, a raw message, a file that holds one, an error to throw, or a function that answers. */
export type MockReply =
  | HttpResponse
  | (ResponseChanges & { json?: unknown })
  | string
  | Uint8Array
  | { file: string | URL }
  | Error
  | ((request: HttpRequest) => HttpResponse | Promise<HttpResponse>);

/** Answers requests from a queue. */
export interface Mock {
  /** For the `transport` option. It fails at once if the queue is empty. */
  handle: Handler;
  enqueue(...replies: MockReply[]): void;
  /** What it has received, each with its body in memory. */
  readonly requests: readonly HttpRequest[];
  /** How many replies are left. */
  readonly pending: number;
  /** Forgets the replies and the requests. */
  reset(): void;
}

async function answer(reply: MockReply, request: HttpRequest): Promise<HttpResponse> {
  if (isError(reply)) throw reply;
  if (reply instanceof HttpResponse) return reply;
  if (typeof reply === 'function') return reply(request);
  if (typeof reply === 'string' || isUint8Array(reply)) return parseResponse(reply, { method: request.method });
  if ('file' in reply) return parseResponse(await readFile(reply.file), { method: request.method });
  return reply.json === undefined ? new HttpResponse(reply.status, reply) : HttpResponse.json(reply.json, reply);
}

/** Makes a mock. Redirects, cookies, retries and the rest work in front of it as they do on a network. */
export function createMock(replies: Iterable<MockReply> = []): Mock {
  const queue = [...replies];
  const requests: HttpRequest[] = [];
  return {
    async handle(given) {
      const reply = queue.shift();
      const place = requests.push(given) - 1;
      if (reply === undefined)
        throw new ConfigError('QUEUE_EMPTY', `The mock has no reply left for ${describeRequest(given)}`);
      // Read as a wire would, so that a stream is spent afterwards here too.
      const request = given.with({ headers: given.headers, body: await given.bytes() });
      if (requests[place] === given) requests[place] = request;
      return answer(reply, request);
    },
    enqueue: (...more) => void queue.push(...more),
    requests,
    get pending() {
      return queue.length;
    },
    reset() {
      queue.length = 0;
      requests.length = 0;
    },
  };
}
