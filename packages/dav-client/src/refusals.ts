import { STATUS_CODES } from 'node:http';
import type { ClientResponse } from '@sabrewing/client';
import { parseElement, type XmlElement } from '@sabrewing/xml-service';
import { readError, readMultiStatusDocument } from '@sabrewing/xml-service/dav';
import { codeOfStatus, DavClientError, type DavFailure, printable } from './errors.js';
import { failuresOf, readingOf, unreadable } from './multistatus.js';

const MAX_ERROR_BYTES = 1024 * 1024;

export const describeStatus = (status: number): string => `${status} ${STATUS_CODES[status] ?? ''}`.trim();

function failuresIn(root: XmlElement, response: ClientResponse, base: string): DavFailure[] {
  return readMultiStatusDocument(root).responses.flatMap((result) => failuresOf(result, response.url, base));
}

/** The status counts even if its body cannot be read. */
async function explanationOf(response: ClientResponse, base: string) {
  try {
    const root = parseElement(await response.bytes({ maxBytes: MAX_ERROR_BYTES }), readingOf(response));
    if (root.name === '{DAV:}multistatus') return { failures: failuresIn(root, response, base), message: undefined };
    const { condition, hrefs, message } = readError(root);
    return { condition, hrefs, message };
  } catch {
    return { message: undefined };
  }
}

/** The error for a status of 300 or more. It uses up the body. */
export async function statusError(response: ClientResponse, path: string, base: string): Promise<DavClientError> {
  const { status, request } = response;
  const { message, ...details } = await explanationOf(response, base);
  const isRedirect = status < 400 && response.headers.has('location');
  const why = isRedirect ? 'a redirect that was not followed, perhaps to a login page' : (message ?? details.condition);
  const reason = `the server answered ${request.method} with ${describeStatus(status)}`;
  const code = codeOfStatus(status);
  return new DavClientError(code, path, why ? `${reason} (${printable(why)})` : reason, {
    ...details,
    status,
    response,
  });
}

/** Throws if a 207 holds a failure. */
export async function requireNoFailures(response: ClientResponse, path: string, base: string): Promise<void> {
  let failures: DavFailure[];
  try {
    failures = failuresIn(parseElement(await response.bytes(), readingOf(response)), response, base);
  } catch (error) {
    throw unreadable(error, path, response);
  }
  if (failures.length === 0) return;
  // A 424 only says that something else failed.
  const causes = failures.some(({ status }) => status !== 424)
    ? failures.filter(({ status }) => status !== 424)
    : failures;
  const named = causes
    .slice(0, 3)
    .map((one) => `${printable(one.property ?? one.href)} (${describeStatus(one.status)})`);
  const more = causes.length > 3 ? ` and ${causes.length - 3} more` : '';
  const { method } = response.request;
  // These have no partial success. Apache answers them with a 207 when the parent folder is locked.
  const code = ['PUT', 'PATCH', 'MKCOL'].includes(method) ? codeOfStatus(causes[0]?.status ?? 0) : 'MULTI_STATUS';
  throw new DavClientError(code, path, `${method} failed for ${named.join(', ')}${more}`, {
    status: response.status,
    condition: causes.find(({ condition }) => condition)?.condition,
    failures,
    response,
  });
}
