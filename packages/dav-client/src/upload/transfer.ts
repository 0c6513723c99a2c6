import { setTimeout as sleep } from 'node:timers/promises';
import { type ClientResponse, isNetworkError, type Progress } from '@sabrewing/client';
import { DavClientError, hasStatus } from '../errors.js';
import { stat } from '../listing.js';
import type { DavCallOptions } from '../options.js';
import type { Place } from '../paths.js';
import { type Abilities, change, type Session } from '../session.js';
import { partRequest } from '../write.js';
import { soundLength } from './part.js';
import type { Source } from './source.js';

/** One upload's fixed facts. */
export interface Transfer {
  session: Session;
  source: Source;
  call: DavCallOptions;
  /** The headers that ask for the modified time. */
  stamp: Record<string, string | undefined>;
  onProgress: ((progress: Progress) => void) | undefined;
}

export const FIRST_CHUNK: number = 8 * 2 ** 20;
const MAX_CHUNK = 64 * 2 ** 20;
const MIN_CHUNK = 256 * 2 ** 10;
const QUICK_MS = 2000;
const MAX_SETBACKS = 3;

/** Sends the bytes from `start` up to `end`. From 0 that is a plain PUT. */
export async function sendSpan(
  { session, source, call, stamp, onProgress }: Transfer,
  place: Place,
  [start, end]: [number, number],
  how?: Abilities['partial'],
  conditions: Record<string, string | undefined> = {},
): Promise<ClientResponse> {
  const body = source.span(start, end);
  const { method, headers } = how && start > 0 ? partRequest(how, start, body) : { method: 'PUT', headers: conditions };
  try {
    return await change(session, method, place, call, {
      body,
      headers: { ...headers, ...(end === source.size && stamp) },
      onUploadProgress:
        onProgress && (({ transferred }) => onProgress({ transferred: start + transferred, total: source.size })),
    });
  } finally {
    // Whatever else went wrong, this is the cause.
    await source.requireUnchanged();
  }
}

export const isPassing = (error: unknown): boolean =>
  isNetworkError(error) || hasStatus(error, 408, 429, 502, 503, 504);

/** Fills a part from `offset` on, a chunk at a time. Throws `UNSUPPORTED` if the server turns out not to join them. */
export async function sendChunks(
  transfer: Transfer,
  part: Place,
  offset: number,
  how: NonNullable<Abilities['partial']>,
  fixedSize: number | undefined,
): Promise<ClientResponse | undefined> {
  const { session, source, call } = transfer;
  const unsupported = (cause?: unknown): DavClientError =>
    new DavClientError('UNSUPPORTED', part.path, 'the server did not join the chunks', { cause });
  let [size, maxSize] = [fixedSize ?? FIRST_CHUNK, fixedSize ?? MAX_CHUNK];
  let last: ClientResponse | undefined;
  let [position, furthest, setbacks, isLost] = [offset, offset, 0, false];
  while (position < source.size) {
    try {
      if (isLost) position = await soundLength(session, part, source, call);
      isLost = false;
      if (position === source.size) break;
      const [end, began] = [Math.min(position + size, source.size), performance.now()];
      last = await sendSpan(transfer, part, [position, end], how);
      // After each one: a chunk that was dropped, or stored as the whole, would leave a hole that the next one hides.
      if ((await stat(session, part, call)).size !== end) throw unsupported();
      if (performance.now() - began < QUICK_MS) size = Math.min(size * 2, maxSize);
      if (end > furthest) [furthest, setbacks] = [end, 0];
      position = end;
    } catch (error) {
      if (position > 0 && hasStatus(error, 400, 405, 415, 501)) throw unsupported(error);
      isLost = true;
      if (hasStatus(error, 413) && size > MIN_CHUNK) {
        maxSize = Math.ceil(size / 2);
        size = maxSize;
      } else if (isPassing(error) && ++setbacks <= MAX_SETBACKS) {
        // An abort is reported by the next request.
        await sleep(100 * 3 ** setbacks, undefined, { signal: call.signal }).catch(() => {});
      } else {
        throw error;
      }
    }
  }
  return last;
}
