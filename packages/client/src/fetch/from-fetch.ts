import { type BodyInit, HttpHeaders, HttpRequest } from '@sabrewing/http-messages';

const MAX_COPIED_BYTES = 16 * 1024 * 1024;

// What each of fetch's cache modes asks of a cache.
const CACHE_CONTROL: Readonly<Record<string, string>> = {
  'no-store': 'no-cache',
  reload: 'no-cache',
  'no-cache': 'max-age=0',
  'force-cache': 'max-stale',
  'only-if-cached': 'max-stale, only-if-cached',
};

/** Into memory if it is small enough, so that it goes out with a length and can go out again. */
async function gathered(stream: ReadableStream<Uint8Array>): Promise<BodyInit> {
  const rest = stream[Symbol.asyncIterator]();
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= MAX_COPIED_BYTES; ) {
    const { done, value } = await rest.next();
    if (done) return Buffer.concat(chunks);
    chunks.push(value);
    size += value.length;
  }
  return (async function* () {
    yield* chunks.splice(0);
    yield* rest;
  })();
}

/** A `Request` does not say what its body was made from. But only one made from a stream is refused in this mode. */
function unlessStreamed(request: Request): ReadableStream<Uint8Array> | undefined {
  try {
    const init = { method: 'POST', mode: 'no-cors', cache: 'default', redirect: 'follow', signal: null } as const;
    return new Request(request, init).body ?? undefined;
  } catch {
    return undefined;
  }
}

async function bodyOf(request: Request, given: RequestInit['body']): Promise<BodyInit> {
  if (!request.body) return undefined;
  if (given === undefined || given === null) {
    const whole = unlessStreamed(request);
    return whole ? gathered(whole) : request.body;
  }
  // These may stand for files of any size, and can be read again.
  const tag: unknown = Reflect.get(Object(given), Symbol.toStringTag);
  if (tag === 'Blob' || tag === 'File' || tag === 'FormData') return given as Blob | FormData;
  return Symbol.asyncIterator in Object(given) ? request.body : request.arrayBuffer();
}

/** Our form of a request that fetch has checked. `body` is what its body was made from, if that is known. */
export async function toHttpRequest(
  request: Request,
  body: RequestInit['body'],
  signal: AbortSignal | undefined,
): Promise<HttpRequest> {
  const headers = new HttpHeaders(request.headers);
  if (!headers.has('cache-control')) headers.set('Cache-Control', CACHE_CONTROL[request.cache]);
  return new HttpRequest(request.method, request.url, { headers, body: await bodyOf(request, body), signal });
}
