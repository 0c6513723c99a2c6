import type { HttpRequest, HttpResponse, Middleware } from '@sabrewing/http-messages';
import { checkPositive } from '../core/checks.js';

/** One exchange. A body can be read from here only if it was in memory when it passed. */
export interface HistoryEntry {
  request: HttpRequest;
  response?: HttpResponse;
  error?: unknown;
}

/** How much a history keeps. */
export interface HistoryOptions {
  /** The latest 1,000 by default. */
  limit?: number | undefined;
}

/** A record of exchanges, in the order that they began. */
export interface History {
  /** In `network` it sees every request that goes out. In `use` it sees each call, with its whole response. */
  middleware: Middleware;
  readonly entries: readonly HistoryEntry[];
  readonly last: HistoryEntry | undefined;
  clear(): void;
  /** Each request with its response or error, as `String(message)` shows them: credentials in headers are hidden. */
  toString(): string;
}

function show({ request, response, error }: HistoryEntry): string {
  const outcome = response ?? (error === undefined ? '(no answer yet)' : error);
  return `> ${String(request).trimEnd()}\n\n< ${String(outcome).trimEnd()}\n`.replaceAll('\r\n', '\n');
}

/** Makes an empty history. It holds requests as they were, credentials included. */
export function createHistory({ limit = 1000 }: HistoryOptions = {}): History {
  checkPositive('limit', limit);
  const entries: HistoryEntry[] = [];
  return {
    async middleware(request, next) {
      const entry: HistoryEntry = { request };
      if (entries.push(entry) > limit) entries.shift();
      try {
        entry.response = await next(request);
        return entry.response;
      } catch (error) {
        entry.error = error;
        throw error;
      }
    },
    entries,
    get last() {
      return entries.at(-1);
    },
    toString: () => entries.map(show).join('\n'),
    clear() {
      entries.length = 0;
    },
  };
}
