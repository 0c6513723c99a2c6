import { createHash } from 'node:crypto';

export type Algorithm = 'adler32' | 'md5' | 'sha1' | 'sha256' | 'sha3-256' | 'sha512';

export const DIGEST_BYTES: Readonly<Record<Algorithm, number>> = {
  adler32: 4,
  md5: 16,
  sha1: 20,
  sha256: 32,
  'sha3-256': 32,
  sha512: 64,
};

export interface Hash {
  update(bytes: Uint8Array): unknown;
  digest(): Buffer;
}

const ADLER_MODULUS = 65_521;
/** So many bytes keep both sums below 2³¹. */
const ADLER_RUN = 3800;

/** RFC 1950 §8.2. Node does not expose zlib's. */
function adler32(): Hash {
  const sums = { low: 1, high: 0 };
  return {
    update(bytes) {
      let { low, high } = sums;
      for (let index = 0; index < bytes.length; ) {
        for (const end = Math.min(index + ADLER_RUN, bytes.length); index < end; index++) {
          low += bytes[index] ?? 0;
          high += low;
        }
        low %= ADLER_MODULUS;
        high %= ADLER_MODULUS;
      }
      Object.assign(sums, { low, high });
    },
    digest: () => Buffer.from([sums.high >> 8, sums.high & 255, sums.low >> 8, sums.low & 255]),
  };
}

export function startHash(algorithm: Algorithm): Hash {
  return algorithm === 'adler32' ? adler32() : createHash(algorithm);
}
