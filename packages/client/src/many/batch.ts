import type { HttpRequest } from '@sabrewing/http-messages';
import { checkOptions, checkPositive } from '../core/checks.js';
import { inTurn } from '../core/in-turn.js';
import { SEND_ALL_CHECKS, type Send, type SendAllOptions, type SendResult, sendAll } from './send-all.js';

/** How a batch is sent. A callback's `index` counts within one flush. */
export interface BatchOptions extends SendAllOptions {
  /** The queue is sent when it holds this many. 100 by default. */
  size?: number | undefined;
}

/** A queue of requests that are sent together. */
export interface Batch {
  /** How many are waiting. */
  readonly pending: number;
  /** Queues a request. If that fills the queue, it resolves when the queue has been sent. */
  add(request: HttpRequest): Promise<void>;
  /** Sends what is waiting, and gives every result since the last `flush()`, in the order of adding. */
  flush(): Promise<SendResult[]>;
}

export function createBatch(send: Send, { size = 100, ...options }: BatchOptions = {}): Batch {
  checkPositive('size', size);
  checkOptions(options, SEND_ALL_CHECKS);
  const queue: HttpRequest[] = [];
  const results: SendResult[] = [];
  // One flush at a time, so that the concurrency limit holds for the whole batch.
  const sendQueue = <T>(then: () => T): Promise<T> => {
    const requests = queue.splice(0);
    return inTurn(queue, async () => {
      for (const result of await sendAll(send, requests, options)) results.push(result);
      return then();
    });
  };
  return {
    get pending() {
      return queue.length;
    },
    async add(request) {
      if (queue.push(request) >= size) await sendQueue(() => undefined);
    },
    flush: () => sendQueue(() => results.splice(0)),
  };
}
