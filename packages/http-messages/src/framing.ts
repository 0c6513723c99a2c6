import type { HttpHeaders } from './headers.js';
import type { HttpResponse } from './response.js';

/** The value of `Content-Length`, if it is one whole number. */
export function declaredLength(headers: HttpHeaders): number | undefined {
  const declared = headers.get('content-length');
  return declared !== undefined && /^\d{1,15}$/.test(declared) ? Number(declared) : undefined;
}

/** The `Content-Length` to send. The body's own length counts first, but the answer to a HEAD has only the header. */
export function lengthOf({ status, headers, body }: HttpResponse, bodiless: boolean): number | undefined {
  if (status < 200 || status === 204) return undefined;
  // RFC 9110 §15.3.6: it has no content, but unlike a 204 it must say so.
  if (status === 205) return 0;
  return body.length || (body.length === 0 && !bodiless) ? body.length : declaredLength(headers);
}
