import type { Entry } from '../../backend/types.js';
import { httpDate } from '../../properties/live.js';

/** Names that the table of media types has, and that browsers download instead of playing. */
const PLAYABLE_NAMES = new Map([['audio/x-flac', 'audio/flac']]);

/**
 * A browser's own player fetches the file again, which it cannot from the nameless origin of a full sandbox. Scripts
 * stay forbidden, and `nosniff` keeps such a file from being taken for a page.
 */
function defaultPolicy(type: string): string {
  return /^(?:(?:audio|video)\/[\w.-]+|application\/ogg)(?:;[^,]*)?$/.test(type)
    ? 'sandbox allow-same-origin'
    : 'sandbox';
}

/** What GET and HEAD say about a file. `policy` is the user's own Content-Security-Policy. */
export function fileHeaders(
  entry: Entry,
  type: string,
  policy: string | false | undefined,
): Record<string, string | undefined> {
  const now = Date.now();
  const headers: Record<string, string | undefined> = {
    'Content-Type': PLAYABLE_NAMES.get(type) ?? type,
    ETag: entry.etag,
    // RFC 9110 §8.8.2.1: a cache that kept a later date would get 304 for the versions to come.
    'Last-Modified': httpDate(Math.min(entry.modified, now)),
    'Accept-Ranges': 'bytes',
    // Without it, a cache guesses a lifetime from Last-Modified and shows an old version.
    'Cache-Control': 'no-cache',
    'X-Content-Type-Options': 'nosniff',
    'Content-Security-Policy': (policy ?? defaultPolicy(type)) || undefined,
  };
  // Node's own Date is renewed by a timer, and can lag.
  if (entry.modified > now - 1000) headers.Date = new Date(now).toUTCString();
  return headers;
}
