import { createHash } from 'node:crypto';
import type { HttpRequest, HttpResponse, Middleware } from '@sabrewing/http-messages';
import { parseDirectives } from '@sabrewing/http-utils';
import { isBodiless, observeBody, withBody } from '../core/bodies.js';
import type { Call } from '../core/context.js';
import { RequestError } from '../core/errors.js';

/** `md5` travels in `Content-MD5` (RFC 1864), and the others in `Content-Digest` (RFC 9530). */
export type ChecksumAlgorithm = 'md5' | 'sha-256' | 'sha-512';

/** Which checksums are added and checked. */
export interface ChecksumOptions {
  /** Added to each request that has a body. `md5` and `sha-256` by default. */
  request?: readonly ChecksumAlgorithm[] | false | undefined;
  /** Whether those that a response has are checked. They are by default. */
  response?: boolean | undefined;
}

const ALGORITHMS: readonly ChecksumAlgorithm[] = ['md5', 'sha-256', 'sha-512'];

const headerOf = (algorithm: ChecksumAlgorithm): string => (algorithm === 'md5' ? 'Content-MD5' : 'Content-Digest');
const hashOf = (algorithm: ChecksumAlgorithm) => createHash(algorithm.replace('-', ''));

async function withChecksums(
  request: HttpRequest,
  algorithms: readonly ChecksumAlgorithm[],
  call: Call,
): Promise<HttpRequest> {
  const missing = algorithms.filter((algorithm) => !request.headers.has(headerOf(algorithm)));
  if (missing.length === 0 || request.body.length === 0) return request;
  if (!request.body.replayable) {
    const problem = 'a checksum needs the body twice, but it is a bare stream';
    throw new RequestError(
      'BODY_NOT_REPLAYABLE',
      `${problem}. Give it as a file or a function, or set checksum.request to false`,
      request,
    );
  }
  const hashes = missing.map((algorithm) => ({ algorithm, hash: hashOf(algorithm) }));
  for await (const chunk of request.body) {
    call.signal?.throwIfAborted();
    for (const { hash } of hashes) hash.update(chunk);
  }
  const signed = request.with({});
  for (const { algorithm, hash } of hashes) {
    const value = hash.digest('base64');
    signed.headers.add(headerOf(algorithm), algorithm === 'md5' ? value : `${algorithm}=:${value}:`);
  }
  return signed;
}

function claimsOf({ headers }: HttpResponse): { algorithm: ChecksumAlgorithm; value: string }[] {
  const digests = parseDirectives(headers.getAll('content-digest'));
  return ALGORITHMS.flatMap((algorithm) => {
    const value = algorithm === 'md5' ? headers.get('content-md5') : digests.get(algorithm);
    return typeof value === 'string' ? { algorithm, value: value.replaceAll(':', '') } : [];
  });
}

/** Whether the call checks this response's body against a checksum. */
export function isChecked(response: HttpResponse, { settings: { checksum } }: Call): boolean {
  return Boolean(checksum === true || (checksum && checksum.response !== false)) && claimsOf(response).length > 0;
}

function verified(response: HttpResponse, request: HttpRequest): HttpResponse {
  const claims = claimsOf(response).map((claim) => ({ ...claim, hash: hashOf(claim.algorithm) }));
  const chunk = (bytes: Uint8Array): void => {
    for (const { hash } of claims) hash.update(bytes);
  };
  const end = (): void => {
    for (const { algorithm, value, hash } of claims) {
      const actual = hash.digest();
      // Some servers write Content-MD5 in hexadecimal.
      if (actual.equals(Buffer.from(value, 'base64')) || actual.toString('hex') === value.toLowerCase()) continue;
      throw new RequestError(
        'CHECKSUM_MISMATCH',
        `the response does not match its ${headerOf(algorithm)} (${algorithm})`,
        request,
      );
    }
  };
  const { buffered } = response.body;
  if (!buffered) return withBody(response, observeBody(response.body, { chunk, end }));
  chunk(buffered);
  end();
  return response;
}

/** Adds checksums to requests and checks those of responses. Both cover the bytes as they travel, still coded. */
export function checksums(option: true | ChecksumOptions, call: Call): Middleware {
  const { request: algorithms = ['md5', 'sha-256'] }: ChecksumOptions = option === true ? {} : option;
  return async (request, next) => {
    const response = await next(await withChecksums(request, algorithms || [], call));
    return isBodiless(response.status, request.method) || !isChecked(response, call)
      ? response
      : verified(response, request);
  };
}
