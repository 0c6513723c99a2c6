import { createHash } from 'node:crypto';

const STRONGEST_FIRST = ['sha512', 'sha384', 'sha256'];

/** Subresource Integrity: any hash of the strongest algorithm will do, and with none that is known, anything. */
export function matchesIntegrity(bytes: Uint8Array, metadata: string): boolean {
  const claims = Array.from(metadata.matchAll(/(?<!\S)(sha\d{3})-([^\s?]*)/gi), ([, name = '', hash = '']) => ({
    algorithm: name.toLowerCase(),
    hash: Buffer.from(hash, 'base64'),
  }));
  const strongest = STRONGEST_FIRST.find((name) => claims.some(({ algorithm }) => algorithm === name));
  if (!strongest) return true;
  const actual = createHash(strongest).update(bytes).digest();
  return claims.some(({ algorithm, hash }) => algorithm === strongest && actual.equals(hash));
}
