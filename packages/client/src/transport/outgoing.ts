import { createBody, type HttpBody, type HttpRequest } from '@sabrewing/http-messages';
import { declaredLength } from '../core/bodies.js';
import type { Route } from './route.js';

/** A request as a wire sends it. */
export interface Outgoing {
  /** `[name, value, …]`, with `Content-Length` if it is known and not 0, and nothing else about framing. */
  headers: string[];
  body: HttpBody;
  /** `undefined` means chunks. */
  length: number | undefined;
}

const FRAMING = /^(?:content-length|transfer-encoding|expect|keep-alive|upgrade|proxy-authorization)$/i;

export function outgoingOf(request: HttpRequest, route: Route): Outgoing {
  const raw = request.headers.toRaw();
  const headers: string[] = [];
  let isFramed = false;
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index] ?? '';
    if (FRAMING.test(name)) isFramed = true;
    else headers.push(name, raw[index + 1] ?? '');
  }
  // Only a proxy that forwards reads this. In a tunnel, or with no proxy, the server would.
  if (route.proxy?.authorization && !route.tunnels) headers.push('Proxy-Authorization', route.proxy.authorization);
  let { body } = request;
  let { length } = body;
  if (isFramed && length !== 0) {
    if (request.headers.has('transfer-encoding')) length = undefined;
    else if (length === undefined) {
      length = declaredLength(request);
      if (length !== undefined) body = createBody(body, { length });
    }
  }
  if (length) headers.push('Content-Length', String(length));
  return { headers, body, length };
}
