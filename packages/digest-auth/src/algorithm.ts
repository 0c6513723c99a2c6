import { createHash, timingSafeEqual } from 'node:crypto';

/** A hash function of RFC 7616 §6.1. A stored `ha1` belongs to one of these. */
export type DigestHash = 'MD5' | 'SHA-256' | 'SHA-512-256';

/** A hash function, or its session form. */
export type DigestAlgorithm = DigestHash | `${DigestHash}-sess`;

/** From the weakest to the strongest. */
export const HASHES: readonly DigestHash[] = ['MD5', 'SHA-256', 'SHA-512-256'];

const NODE_NAMES = { MD5: 'md5', 'SHA-256': 'sha256', 'SHA-512-256': 'sha512-256' };

export interface Algorithm {
  readonly name: DigestAlgorithm;
  readonly hash: DigestHash;
  readonly session: boolean;
}

const ALGORITHMS = new Map<string, Algorithm>(
  HASHES.flatMap((hash): [string, Algorithm][] => [
    [hash, { name: hash, hash, session: false }],
    [`${hash}-SESS`, { name: `${hash}-sess`, hash, session: true }],
  ]),
);

/** Reads the `algorithm` parameter, in any case. Without one it is MD5. */
export function parseAlgorithm(text = 'MD5'): Algorithm | undefined {
  return ALGORITHMS.get(text.toUpperCase());
}

/** Text as UTF-8, in a string of one character for each byte, which is how headers are held. */
export function toBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** H(data) of RFC 7616 §3.3, for a string of bytes. */
export function hashOf(hash: DigestHash, bytes: string): string {
  return createHash(NODE_NAMES[hash]).update(bytes, 'latin1').digest('hex');
}

/** H(entity-body), without holding the body in memory. */
export async function hashOfBody(hash: DigestHash, chunks: AsyncIterable<Uint8Array>): Promise<string> {
  const state = createHash(NODE_NAMES[hash]);
  for await (const chunk of chunks) state.update(chunk);
  return state.digest('hex');
}

/** Whether the text has the form of this function's output. */
export function isHashOf(hash: DigestHash, text: string): boolean {
  return text.length === (hash === 'MD5' ? 32 : 64) && /^[0-9a-f]+$/i.test(text);
}

/** Compares in constant time. The length of a digest is no secret. */
export function sameDigest(one: string, other: string): boolean {
  return one.length === other.length && timingSafeEqual(Buffer.from(one, 'latin1'), Buffer.from(other, 'latin1'));
}
