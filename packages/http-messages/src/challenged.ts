import { HttpBody } from './body.js';
import { BodyReader } from './body-reader.js';
import type { HttpRequest } from './request.js';
import type { HttpResponse } from './response.js';
import type { Handler } from './seam.js';

const CHEAP_BYTES = 64 * 1024;
const ABOUT_THE_UPLOAD = /^(?:content-|if-|(?:if|expect|range|transfer-encoding)$)/i;

/**
 * A request that draws the server's challenge in place of one whose body is a bare stream or over 64 KiB. There is
 * none for a small body, nor with `Expect: 100-continue`, which already holds the body back. It is a HEAD: the same
 * method without its body would empty a file on a server that turns out to want no login.
 */
export function challengeProbe(request: HttpRequest): HttpRequest | undefined {
  const { replayable, length = Number.POSITIVE_INFINITY } = request.body;
  if ((replayable && length <= CHEAP_BYTES) || request.headers.has('expect')) return undefined;
  const headers = [...request.headers].filter(([name]) => !ABOUT_THE_UPLOAD.test(name));
  return request.with({ method: 'HEAD', body: null, headers });
}

/**
 * Sends a request that may be answered with a 401. If it is, and nobody has begun to read its bare stream, the stream
 * survives: `request.body.used` is still false, and the caller must send it again or release it.
 */
export async function sendUnlessChallenged(request: HttpRequest, next: Handler): Promise<HttpResponse> {
  const { body, headers } = request;
  if (body.replayable) return next(request);
  let state: 'lent' | 'returned' | 'given' = 'lent';
  const loan = new HttpBody(new BodyReader(() => body, undefined), {
    length: body.length,
    type: body.type,
    onRelease() {
      if (state === 'given') body.release();
      else state = 'returned';
    },
  });
  const settle = (): void => {
    if (state === 'returned') body.release();
    state = 'given';
  };
  try {
    const response = await next(request.with({ body: loan, headers }));
    if (response.status === 401) loan.release();
    else settle();
    return response;
  } catch (error) {
    loan.release();
    settle();
    throw error;
  }
}
