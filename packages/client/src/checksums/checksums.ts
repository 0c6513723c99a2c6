import { createHash } from 'node:crypto';
import { createMessageKey, type HttpRequest, type HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { parseDirectives } from '@sabrewing/http-utils';
import { isBodiless, observeBody, withBody } from '../core/bodies.js';
import { type Check, either, FLAG, listOf, oneOf, shape } from '../core/checks.js';
import { contextOf } from '../core/context.js';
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

export const CHECKSUM_CHECK: Check = either(
  FLAG,
  shape('checksum', { request: either(oneOf(false), listOf(oneOf('md5', 'sha-256', 'sha-512'))), response: FLAG }),
);

const ALGORITHMS: readonly ChecksumAlgorithm[] = ['md5', 'sha-256', 'sha-512'];

const headerOf = (algorithm: ChecksumAlgorithm): string => (algorithm === 'md5' ? 'Content-MD5' : 'Content-Digest');
const hashOf = (algorithm: ChecksumAlgorithm) => createHash(algorithm.replace('-', ''));

async function withChecksums(request: HttpRequest, algorithms: readonly ChecksumAlgorithm[]): Promise<HttpRequest> {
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
  const { signal } = contextOf(request);
  const hashes = missing.map((algorithm) => ({ algorithm, hash: hashOf(algorithm) }));
  for await (const chunk of request.body) {
    signal?.throwIfAborted();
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

const checkedKey = createMessageKey<true>('checked against a checksum');

/** Whether the response's body is checked against a checksum as it is read. */
export function isChecked(response: HttpResponse): boolean {
  return response.attached(checkedKey) === true;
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
export function checksums(option: true | ChecksumOptions): Middleware {
  const { request: algorithms = ['md5', 'sha-256'], response: checks = true }: ChecksumOptions =
    option === true ? {} : option;
  return async (request, next) => {
    const response = await next(await withChecksums(request, algorithms || []));
    return isBodiless(response.status, request.method) || !checks || claimsOf(response).length === 0
      ? response
      : verified(response, request).attach(checkedKey, true);
  };
}
